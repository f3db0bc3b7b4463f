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

/** How many frames the last write through a library needed. Such writes come in runs. */
let libraryFrames = 12;

function siteAmong(frames: Location[], entry: object): Site {
  let via: Location | undefined;
  for (let depth = 0; depth < frames.length; depth++) {
    const author = authorOf(frames[depth], entry, depth);
    if (author === "user") {
      if (via) libraryFrames = depth + 1;
      return { callSite: frames[depth], via };
    }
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
  // Each frame takes microseconds to format, and the first is nearly always the user's.
  let site!: Site;
  for (const limit of [1, libraryFrames, libraryFrames + 12, Infinity]) {
    site = siteAmong(framesBelow(entry, limit), entry);
    if (site.callSite !== site.via) break;
  }
  return site;
}
