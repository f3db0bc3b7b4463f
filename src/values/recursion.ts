/** A recursive call: it yields each call that it makes, and is sent the result. */
export type Call<T> = Generator<Call<T>, T, T>;

/** Runs a recursion on the heap, so that its depth has no limit. */
export function recurse<T>(call: Call<T>): T {
  const stack = [call];
  let result!: T;
  while (stack.length) {
    const step = stack.at(-1)!.next(result);
    if (step.done) {
      result = step.value;
      stack.pop();
    } else stack.push(step.value);
  }
  return result;
}
