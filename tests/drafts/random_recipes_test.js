import { assert, assertEquals, assertStrictEquals } from "@std/assert";
import { current, equals, freeze, isFrozen, produce, thaw } from "../../mod.ts";
import { createRandom } from "../support/random.js";
import { recordedView } from "../support/recorded.js";

const isContainer = (node) =>
  Array.isArray(node) || node instanceof Map || node?.constructor === Object;
const keysOf = (node) =>
  node instanceof Map ? [...node.keys()] : Object.keys(node);
const get = (node, key) => node instanceof Map ? node.get(key) : node[key];
const put = (node, key, value) =>
  node instanceof Map ? node.set(key, value) : node[key] = value;

/** Makes the same random edits on a draft as on a plain copy, and tells `touch` where. */
function edit(root, seed, touch) {
  const { int, pick, key, tree } = createRandom(seed);
  function somewhere() {
    let node = root;
    while (isContainer(node) && int(4)) {
      const child = get(node, pick(keysOf(node)));
      if (typeof child !== "object" || !child) break;
      node = child;
    }
    return node;
  }
  // A new tree, or a node from elsewhere: a move, a second place, or a cycle.
  const value = () => int(3) ? tree(2) : somewhere();
  for (let count = 1 + int(8); count--;) {
    const node = somewhere();
    touch(node);
    if (node instanceof Date) node.setTime(int(9));
    else if (node instanceof Uint8Array) node.reverse();
    else if (node instanceof Set) {
      node[pick(["add", "add", "delete", "clear"])](int(6));
    } else if (Array.isArray(node)) {
      pick([
        () => node.push(value(), value()),
        () => node.unshift(value()),
        () => put(root, key(), node.pop()),
        () => node.push(node.shift()),
        () => node.splice(int(4) - 1, int(3), value()),
        () => node.unshift(...node.splice(int(3))),
        () => put(root, key(), node.splice(0, 2)),
        () => put(root, key(), node.filter(() => int(2))),
        () => node.reverse(),
        () => node.length = int(node.length + 2),
        () => node[int(node.length + 2)] = value(),
        () => delete node[0],
      ])();
      touch(root);
    } else if (int(4)) put(node, key(), value());
    else if (node instanceof Map) node.delete(key());
    else delete node[key()];
  }
}

function* nodesOf(node, seen = new Set()) {
  if (typeof node !== "object" || !node || seen.has(node)) return;
  seen.add(node);
  yield node;
  if (!isContainer(node)) return;
  for (const key of keysOf(node)) yield* nodesOf(get(node, key), seen);
}

Deno.test("random recipes give what the same edits give on a plain copy", () => {
  for (let seed = 0; seed < 3000; seed++) {
    const make = () => ({
      a: createRandom(seed).tree(4),
      b: createRandom(-seed - 2).tree(3),
    });
    const base = freeze(make());
    const model = make();
    const originals = [...nodesOf(base)];
    const twins = new Map(
      [...nodesOf(model)].map((node, i) => [node, originals[i]]),
    );
    const touched = new Set();
    edit(model, seed, (node) => touched.add(node));

    const result =
      freeze([produce(seed % 2 ? base : recordedView(base)[0], (draft) => {
        edit(draft, seed, () => seed % 5 || current(draft));
      })])[0];

    assert(equals(result, model), `seed ${seed}`);
    assertEquals(thaw(base), make(), `seed ${seed}`);
    const results = [...nodesOf(result)];
    assert(results.every(isFrozen), `seed ${seed}`);
    const expected = [...nodesOf(model)];
    assertEquals(
      results.map((n) => isContainer(n) && keysOf(n)),
      expected.map((n) => isContainer(n) && keysOf(n)),
      `seed ${seed}`,
    );
    expected.forEach((node, i) => {
      if (twins.has(node) && ![...nodesOf(node)].some((n) => touched.has(n))) {
        assertStrictEquals(results[i], twins.get(node), `seed ${seed}`);
      }
    });
  }
});
