import type { PayloadAction } from "../store/types.ts";
import type { Draft, Freezable, Frozen } from "../types.ts";

/** What identifies an entity. */
export type EntityId = string | number;

/** The state that an entity adapter keeps. */
export interface EntityState<T, Id extends EntityId = EntityId> {
  /** The ids, in order. */
  ids: Id[];
  /** The entities, by id. */
  entities: Record<Id, T>;
}

/** The fields to change in one entity. */
export interface Update<T, Id extends EntityId = EntityId> {
  /** The id that the entity has now. */
  id: Id;
  /** The new values, which may include a new id. */
  changes: Partial<T>;
}

/**
 * An entity state in any form: mutable, frozen or a draft.
 * @internal
 */
export interface AnyEntityState<T, Id extends EntityId> {
  readonly ids: readonly Id[];
  readonly entities: Readonly<Record<Id, Freezable<T> | Draft<T>>>;
}

/**
 * An adapter's method, which is also a case reducer.
 * @internal
 */
export interface EntityEdit<T, Id extends EntityId, Arg> {
  /** Edits a draft of the table in place, or gives the next frozen state for any other. */
  <State extends AnyEntityState<T, Id>>(
    state: State,
    argument: Freezable<Arg>,
  ): State;
  // Last, since `createSlice` reads the payload's type from the last signature.
  /** Edits the table as a case reducer, with the action's payload as the argument. */
  <State extends AnyEntityState<T, Id>>(
    state: State,
    action: PayloadAction<Arg> | PayloadAction<Freezable<Arg>>,
  ): State;
}

/**
 * Several entities: a list, or a record or map by id.
 * @internal
 */
export type Entities<T, Id extends EntityId> =
  | readonly T[]
  | Record<Id, T>
  | { values(): Iterable<T> };

/** An adapter's selectors, which take `Root`. */
export interface EntitySelectors<T, Root, Id extends EntityId = EntityId> {
  /** The ids, in order. */
  selectIds(state: Root): readonly Id[];
  /** The entities, by id. */
  selectEntities(state: Root): Readonly<Record<Id, Frozen<T>>>;
  /** The entities in order, as a frozen array that stays the same while the table does. */
  selectAll(state: Root): readonly Frozen<T>[];
  /** The number of entities. */
  selectTotal(state: Root): number;
  /** The entity that has `id`, if there is one. */
  selectById(state: Root, id: Id): Frozen<T> | undefined;
  /** Those of the entities with `ids` that exist, in that order, as a frozen array. */
  selectByIds(state: Root, ids: readonly Id[]): readonly Frozen<T>[];
}

/** The options of {@linkcode createEntityAdapter}. */
export interface EntityAdapterOptions<T, Id = EntityId> {
  /** Gives an entity's id. The default reads its `id`. */
  selectId?(entity: T): Id;
  /** Keeps `ids` sorted, as for `Array.prototype.sort`. Without it, they are in the order of adding. */
  sortComparer?: false | ((a: T, b: T) => number);
}

/**
 * What {@linkcode createEntityAdapter} returns. Each edit takes a state, and then
 * its argument or an action with that payload, so it can be a case reducer. It
 * edits a draft in place, and gives the next frozen state for anything else.
 */
export interface EntityAdapter<T, Id extends EntityId = EntityId>
  extends Required<EntityAdapterOptions<T, Id>> {
  /**
   * Makes a first state that has further fields.
   *
   * @param extra The further fields, such as `{ status: "idle" }`.
   * @param entities The entities to start with.
   * @returns `{ ids, entities }` with those fields.
   */
  getInitialState<Extra extends object>(
    extra: Extra,
    entities?: Freezable<Entities<T, Id>>,
  ): EntityState<T, Id> & Extra;
  /**
   * Makes a first state, which needs no further fields.
   *
   * @param extra The further fields, if any.
   * @param entities The entities to start with.
   * @returns `{ ids, entities }`.
   */
  getInitialState<Extra extends object = Record<never, never>>(
    extra?: Extra,
    entities?: Freezable<Entities<T, Id>>,
  ): EntityState<T, Id> & NoInfer<Extra>;
  /**
   * Makes the selectors.
   *
   * @param selectState Picks the table from the root state. Without it, the
   * selectors take the table itself.
   * @returns `selectAll`, `selectById` and the rest.
   */
  getSelectors<Root = AnyEntityState<T, Id>>(
    selectState?: (root: Root) => AnyEntityState<T, Id>,
  ): EntitySelectors<T, Root, Id>;
  /** Adds an entity, unless its id is taken. */
  addOne: EntityEdit<T, Id, T>;
  /** Adds those of several entities whose ids are not taken. */
  addMany: EntityEdit<T, Id, Entities<T, Id>>;
  /** Adds an entity, or replaces the one with its id. */
  setOne: EntityEdit<T, Id, T>;
  /** Adds several entities, replacing those with their ids. */
  setMany: EntityEdit<T, Id, Entities<T, Id>>;
  /** Replaces the whole table with these entities. */
  setAll: EntityEdit<T, Id, Entities<T, Id>>;
  /** Adds an entity, or merges its fields into the one with its id. */
  upsertOne: EntityEdit<T, Id, T>;
  /** Adds several entities, merging their fields into those with their ids. */
  upsertMany: EntityEdit<T, Id, Entities<T, Id>>;
  /** Merges `changes` into the entity with `id`, if there is one. */
  updateOne: EntityEdit<T, Id, Update<T, Id>>;
  /** Makes several updates. Each names its entity by the id that it had before any of them. */
  updateMany: EntityEdit<T, Id, readonly Update<T, Id>[]>;
  /** Removes the entity with this id, if there is one. */
  removeOne: EntityEdit<T, Id, Id>;
  /** Removes the entities with these ids. */
  removeMany: EntityEdit<T, Id, readonly Id[]>;
  /** Removes every entity, and keeps the state's further fields. */
  removeAll<State extends AnyEntityState<T, Id>>(state: State): State;
}
