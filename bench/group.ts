/** Makes the step that is timed. It is given a number that counts up. */
export type SetUp = () => (step: number) => unknown;

/** Holds each result, so that the engine cannot skip the work. */
export let lastResult: unknown;

/** Registers benchmarks that do the same work. The first is the baseline. */
export function group(name: string, cases: Record<string, SetUp>): void {
  Object.entries(cases).forEach(([label, setUp], index) => {
    let run: ReturnType<SetUp> | undefined;
    let step = 0;
    // The set-up happens in the warm-up, which is not timed.
    Deno.bench(label, { group: name, baseline: index === 0 }, () => {
      lastResult = (run ??= setUp())(step++);
    });
  });
}

/** A case in which each step starts from the state that the last one made. */
export function evolving<T>(
  make: () => T,
  next: (state: T, step: number) => T,
): SetUp {
  return () => {
    let state = make();
    return (step) => state = next(state, step);
  };
}

/** A case in which each step works on the same value. */
export function using<T>(
  make: () => T,
  work: (value: T, step: number) => unknown,
): SetUp {
  return () => {
    const value = make();
    return (step) => work(value, step);
  };
}
