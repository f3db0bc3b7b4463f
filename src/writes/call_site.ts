import { authorOf } from "./authors.ts";
import {
  findsFunctions,
  framesBelow,
  framesOf,
  type Location,
} from "./stack.ts";

/** Where a write came from, as `RejectedWrite` gives it. */
export interface Site {
  readonly callSite: Location | undefined;
  readonly via: Location | undefined;
}

/** Each frame takes microseconds to format, and the first is nearly always the user's. */
const DEPTHS = [1, 12, Infinity];

function siteAmong(frames: Location[], entry: object): Site {
  let via: Location | undefined;
  for (let depth = 0; depth < frames.length; depth++) {
    const author = authorOf(frames[depth], entry, depth);
    if (author === "user") return { callSite: frames[depth], via };
    if (author === "library") via ??= frames[depth];
  }
  // A library may write with none of the user's code running, as from a timer.
  return { callSite: via, via };
}

/**
 * The place of the user's code that called `entry`, and of the library in
 * between. `entry` calls this itself, and not as a tail call, for which
 * JavaScriptCore would drop its frame.
 */
export function findCallSite(entry: object): Site {
  if (!findsFunctions()) {
    // The first two frames are this function's and that of `entry`.
    return siteAmong(framesOf(new Error()).slice(2), entry);
  }
  for (let i = 0;; i++) {
    const site = siteAmong(framesBelow(entry, DEPTHS[i]), entry);
    if (site.callSite !== site.via || i === DEPTHS.length - 1) return site;
  }
}
