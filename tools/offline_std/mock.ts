/** The function of `@std/testing/mock` that this project uses, over `node:test`. */
import { mock } from "node:test";

export interface Stub extends Disposable {
  readonly calls: { args: unknown[] }[];
}

export function stub(
  target: object,
  name: string,
  replacement: (...args: never[]) => unknown = () => {},
): Stub {
  const { mock: state } = mock.method(
    target as Record<string, typeof replacement>,
    name,
    replacement,
  );
  return {
    get calls() {
      return state.calls.map((call) => ({ args: call.arguments }));
    },
    [Symbol.dispose]: () => state.restore(),
  };
}
