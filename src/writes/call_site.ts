// Our own folder. In a bundle this is the bundle's URL, which users' code shares.
const HOME = /^(.*\/)writes\/call_site\.[jt]s/.exec(import.meta.url)?.[1];

// "at name (place)" and "at place" in V8, "name@place" in other engines.
const FRAME = /^(?:\s*at (?:async )?(?:.*? \()?|[^@]*@)(.+:\d+:\d+)\)?$/;

interface StackCapturing {
  captureStackTrace?(target: object, below: object): void;
}

/** The `file:line:column` of the user's code that called `entry`. */
export function findCallSite(entry: object): string | undefined {
  const trace = new Error();
  if (!HOME) (Error as StackCapturing).captureStackTrace?.(trace, entry);
  for (const line of String(trace.stack).split("\n")) {
    const place = FRAME.exec(line)?.[1];
    if (!place || /^(ext|node|native):/.test(place)) continue;
    // Bun gives paths where others give file URLs.
    if (!HOME || !place.includes(HOME.replace("file://", ""))) return place;
  }
}
