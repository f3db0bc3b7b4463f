// A node may leave one place and arrive at another, as the present of an undo
// history does. `diff` copies such nodes first, and then compares what that gives
// with the later value. So a copy that was ill chosen costs a patch, and no more.
import { dataOf, isFrozen, kindOfData } from "../freezing/read.ts";
import { isObject, unwrap } from "../nodes/mark.ts";
import { define } from "../nodes/properties.ts";
import { applyPatches } from "./apply_patches.ts";
import type { Change } from "./change_list.ts";
import { pathTo, type Place } from "./place.ts";
import { estimateSize } from "./sizes.ts";

/** A smaller node takes no more room than the patch that would copy it. */
const SMALL = 40;
/** Each copy is made on trial, at the cost of the nodes on its path. */
const MOST_COPIES = 64;

interface Target {
  readonly node: object;
  readonly place: Place;
  /** Absent if the copy is inserted, and so destroys nothing. */
  readonly overwrites?: { readonly replaced: unknown };
}

function nodeAt(root: unknown, path: unknown[]): unknown {
  let value = root;
  for (const key of path) {
    const data = dataOf(value) as object;
    const kind = kindOfData(data);
    const hasParts = kind?.form === "object" || kind?.form === "list" ||
      data instanceof Map;
    value = hasParts ? kind?.childAt(data, key) : undefined;
  }
  return unwrap(value);
}

/** Whether `path` leads to `value`, in an object or a map that has the last key. */
function holds(root: unknown, path: unknown[], value: unknown): boolean {
  if (!Object.is(nodeAt(root, path), unwrap(value))) return false;
  if (!path.length) return true;
  const parent = dataOf(nodeAt(root, path.slice(0, -1)));
  const key = path.at(-1);
  // After a trip through text, a copy to an object key would add a second key.
  if (parent instanceof Map) return !isObject(key) && parent.has(key);
  return kindOfData(parent)?.form === "object" && !Array.isArray(parent) &&
    Object.hasOwn(parent as object, key as string);
}

/** `root` after a copy of `node` to `path`. What was mutable stays so, and keeps its identity. */
function withCopy(root: unknown, path: unknown[], node: object): unknown {
  let result: unknown;
  let put = (child: unknown): unknown => result = child;
  let value = root;
  for (const [depth, key] of path.entries()) {
    const data = dataOf(value) as object;
    if (isFrozen(data)) {
      put(
        applyPatches(data, [{
          op: "add",
          path: path.slice(depth),
          value: node,
        }]),
      );
      return result;
    }
    const kind = kindOfData(data)!;
    const copy = kind.copy(data);
    const inserts = Array.isArray(copy) && depth === path.length - 1;
    put(copy);
    put = (child) => {
      if (copy instanceof Map) copy.set(key, child);
      else if (inserts) copy.splice(key as number, 0, child);
      else {
        const own = Object.getOwnPropertyDescriptor(copy, key as string);
        define(copy, key as string, child, own?.enumerable ?? true);
      }
    };
    value = kind.childAt(data, key);
  }
  put(node);
  return result;
}

/** The place with the keys that it has before any other patch. */
function asFirst(place: Place, source: Place): Place {
  const notInJson = place.notInJson ?? source.notInJson;
  return pathTo(place, "oldKey").reduce<Place>(
    (parent, key) => ({ parent, key, weight: 0, notInJson }),
    { weight: 0, notInJson },
  );
}

export class Transfers {
  /** The nodes of the earlier value that were removed, replaced or edited. */
  readonly #sources = new Map<unknown, Place>();
  /** The nodes of the later value that took their places. Each comes after those inside it. */
  readonly #targets: Target[] = [];

  noteSource(value: unknown, place: Place): void {
    if (isObject(value)) this.#sources.set(unwrap(value), place);
  }

  noteTarget(
    value: unknown,
    place: Place,
    overwrites?: Target["overwrites"],
  ): void {
    if (!isObject(value)) return;
    this.#targets.push({ node: unwrap(value), place, overwrites });
  }

  /** The targets that a copy can fill, in an order that keeps their sources whole. */
  #choose(): Target[] {
    const chosen: Target[] = [];
    /** Whether a place is a chosen one, or lies inside one. */
    const covered = new Map<Place, boolean>();
    function isCovered(place: Place): boolean {
      const below = [];
      let at: Place | undefined = place;
      for (; at && !covered.has(at); at = at.parent) below.push(at);
      const answer = !!at && covered.get(at)!;
      for (const passed of below) covered.set(passed, answer);
      return answer;
    }
    // From the last to the first, so that no insertion shifts one that follows it.
    for (const target of this.#targets.toReversed()) {
      const { node, place } = target;
      if (!this.#sources.has(node) || !isFrozen(node)) continue;
      if (isCovered(place) || estimateSize(node, SMALL) <= SMALL) continue;
      covered.set(place, true);
      if (chosen.push(target) === MOST_COPIES) break;
    }
    const needed = new Set<unknown>(chosen.map(({ node }) => node));
    const turnOf = ({ overwrites }: Target) =>
      !overwrites ? 0 : needed.has(unwrap(overwrites.replaced)) ? 2 : 1;
    return chosen.sort((a, b) => turnOf(a) - turnOf(b));
  }

  /** The copies that are worth making in `before`, and the value that they lead to. */
  makeCopies(before: unknown): { copies: Change[]; result: unknown } {
    const copies: Change[] = [];
    let result = before;
    for (const { node, place, overwrites } of this.#choose()) {
      const source = this.#sources.get(node)!;
      const from = pathTo(source, "oldKey");
      const path = pathTo(place, "oldKey");
      // An earlier copy may have shifted or overwritten either end.
      if (nodeAt(result, from) !== node) continue;
      if (overwrites && !holds(result, path, overwrites.replaced)) continue;
      result = withCopy(result, path, node);
      copies.push({ op: "copy", from, place: asFirst(place, source) });
    }
    return { copies, result };
  }
}
