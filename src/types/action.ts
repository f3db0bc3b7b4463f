/** What is dispatched to a store: a plain object with a string `type`. */
export type Action<Type extends string = string> = {
  /** Names what happened. */
  type: Type;
};
