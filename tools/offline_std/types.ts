/** What this project uses of `@std/testing/types`. */

export type IsExact<A, B> = 0 extends 1 & (A | B) ? false
  : [A, B] extends [B, A]
    ? (<X>() => X extends Spelt<A> ? 1 : 2) extends
      (<X>() => X extends Spelt<B> ? 1 : 2) ? true
    : false
  : false;

/** Spells out aliases and intersections, a few levels down. */
type Spelt<T, Depth extends 0[] = []> = Depth["length"] extends 4 ? T
  : T extends Record<string, unknown> | readonly unknown[]
    ? { [K in keyof T]: Spelt<T[K], [...Depth, 0]> }
  : T;

export function assertType<T extends boolean>(_expected: T): void {}
