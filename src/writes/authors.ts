// Whose code a stack frame runs. Its location tells, except in a bundle, which
// has one file for our code and the user's.
import { relays } from "../nodes/relays.ts";
import {
  findsFunctions,
  framesBelow,
  framesOf,
  type Location,
} from "./stack.ts";

/** The runtime's frames count as ours: a record shows neither. */
export type Author = "user" | "library" | "us";

const RUNTIME = /^(ext|node|native):/;

/** Where package managers and module servers keep packages. */
const PACKAGES = [
  /[\\/]node_modules[\\/]/,
  // Deno's cache of npm: npm/host/name/1.2.3/
  /[\\/]npm[\\/].+[\\/]\d+\.\d+\.\d+[^\\/]*[\\/]/,
  // JSR, and a vendored copy of it: @scope/name/1.2.3/
  /\/@[^/]+\/[^/]+\/\d+\.\d+\.\d+[^/]*\//,
  // Bun's cache, and most module servers: name@1.2.3/
  /\w@v?\d+\.\d+\.\d+[^\\/]*[\\/]/,
];

/** This file's path in the module's source folder. */
const THIS_FILE = /writes[\\/]authors\.[jt]s\b[^\\/]*$/;

/** What our source folder holds. Anything else in it is the user's. */
export const OWN_PARTS: readonly string[] = [
  "audit",
  "collections",
  "drafts",
  "errors",
  "freeze",
  "freeze_params",
  "freezing",
  "kinds",
  "kv",
  "middleware",
  "nodes",
  "patches",
  "serialization",
  "store",
  "toolkit",
  "types",
  "values",
  "views",
  "writes",
];

/** How many frames must agree for two places on the stack to be the same. */
const COMPARED = 64;
/** Only code that is made at run time has ever more locations. */
const MOST_KNOWN = 10_000;

const known = new Map<Location, Author>();
/** Our source folder, or `""` in a bundle. */
let ownFolder: string | undefined;

function findOwnFolder(): string {
  const [here = ""] = findsFunctions()
    ? framesBelow(framesBelow, 1)
    : framesOf(new Error());
  return here.slice(0, THIS_FILE.exec(here)?.index ?? 0);
}

function isInOwnFolder(location: Location, folder: string): boolean {
  if (!location.startsWith(folder)) return false;
  const [part] = location.slice(folder.length).split(/[\\/.]/);
  return OWN_PARTS.includes(part);
}

/** Whether the frame `depth` places below `entry` is a relay's: both then have the same callers. */
function isRelay(entry: object, depth: number): boolean {
  const start = depth + 1;
  const callers = framesBelow(entry, start + COMPARED)
    .slice(start, start + COMPARED).join();
  if (!callers) return false;
  for (const relay of relays) {
    const below = framesBelow(relay, COMPARED).slice(0, COMPARED);
    if (below.join() === callers) return true;
  }
  return false;
}

function findAuthor(location: Location, entry: object, depth: number): Author {
  if (!location || RUNTIME.test(location)) return "us";
  ownFolder ??= findOwnFolder();
  if (ownFolder ? isInOwnFolder(location, ownFolder) : isRelay(entry, depth)) {
    return "us";
  }
  return PACKAGES.some((place) => place.test(location)) ? "library" : "user";
}

/** The author of the frame at `location`, which is now `depth` places below the running `entry`. */
export function authorOf(
  location: Location,
  entry: object,
  depth: number,
): Author {
  let author = known.get(location);
  if (!author) {
    if (known.size >= MOST_KNOWN) known.clear();
    known.set(location, author = findAuthor(location, entry, depth));
  }
  return author;
}
