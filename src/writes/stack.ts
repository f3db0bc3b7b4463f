// Reading the call stack, in each engine's format.

// "at name (location)" and "at location" in V8 and Bun, "name@location" elsewhere.
const FRAME =
  /^\s*at (?:.*? \((.+:\d+:\d+)\)|(?:async )?(.+:\d+:\d+))$|@(.+:\d+:\d+)$/;

const Stacks = Error as unknown as {
  stackTraceLimit?: number;
  captureStackTrace?(target: object, below: object): void;
};

/** The `file:line:column` of a frame, or `""` for native code. */
export type Location = string;

/** Whether the engine can give the frames below a function. */
export function findsFunctions(): boolean {
  return Stacks.captureStackTrace !== undefined;
}

/** At most `limit` frames below the latest call of a function. None if it is not running. */
export function framesBelow(running: object, limit: number): Location[] {
  const trace = { stack: "" };
  const before = Stacks.stackTraceLimit;
  // Unlike an assignment, this does not throw where `Error` is frozen.
  Reflect.set(Error, "stackTraceLimit", limit);
  Stacks.captureStackTrace?.(trace, running);
  Reflect.set(Error, "stackTraceLimit", before);
  return framesOf(trace);
}

/** The frames of an error, innermost first. */
export function framesOf({ stack }: { stack?: string }): Location[] {
  const frames = [];
  for (const line of String(stack).split("\n")) {
    if (!/^\s*at |@/.test(line)) continue;
    const match = FRAME.exec(line);
    frames.push(match ? match[1] ?? match[2] ?? match[3] : "");
  }
  return frames;
}
