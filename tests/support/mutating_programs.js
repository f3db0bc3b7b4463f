// Seeded programs that mutate their state, to be run with and without an audit.
import assert from "node:assert/strict";
import { auditWrites, createRecorder } from "../../mod.ts";
import { createRandom } from "./random.js";

const isObject = (value) => typeof value === "object" && value !== null;
const isKeyed = (node) => node instanceof Map || node instanceof Set;
const isPlain = (node) => Object.getPrototypeOf(node) === Object.prototype;
const entriesOf = (node) =>
  isKeyed(node) ? [...node.entries()] : Object.entries(node);

/** Every object under `root`, each once. */
function nodesUnder(root) {
  const nodes = new Set([root]);
  for (const node of nodes) {
    for (const part of entriesOf(node).flat()) {
      if (isObject(part)) nodes.add(part);
    }
  }
  return [...nodes];
}

/** The contents of a tree as text, with which of its nodes are the same. */
function dump(root) {
  const nodes = nodesUnder(root);
  const name = (value) =>
    isObject(value) ? `#${nodes.indexOf(value)}` : `${value}`;
  return nodes.map((node) =>
    node instanceof Date
      ? node.getTime()
      : entriesOf(node).flat().map(name).join()
  ).join(";");
}

/** Writes `value` into `node`, or otherwise changes it, in a way that suits its type. */
function mutate({ int, pick, key }, node, value) {
  const ways = Array.isArray(node)
    ? [
      () => node.push(value),
      () => node.unshift(value),
      () => node.splice(int(3), int(2), value),
      () => node.pop(),
      () => node.reverse(),
      () => node.sort((a, b) => isObject(a) - isObject(b)),
      () => node[int(node.length + 1)] = value,
      () => node.length = int(node.length + 1),
    ]
    : node instanceof Map
    ? [
      () => node.set(key(), value),
      () => node.delete(key()),
      () => node.clear(),
    ]
    : node instanceof Set
    ? [() => node.add(value), () => node.delete(pick([...node]))]
    : node instanceof Date
    ? [() => node.setTime(int(1000))]
    : node instanceof Uint8Array
    ? [() => node[0]++]
    : [
      () => node[key()] = value,
      () => delete node[key()],
      () => Object.assign(node, { [key()]: value }),
    ];
  pick(ways)();
}

/** Mutates some node under `root`, and makes no cycle. */
function mutateUnder(random, root, value) {
  const node = random.pick(nodesUnder(root));
  const isAbove = isObject(value) && nodesUnder(value).includes(node);
  mutate(random, node, isAbove ? 0 : value);
}

const PURE_EDITS = {
  add: (state, payload) => ({ ...state, rows: [...state.rows, payload] }),
  remove: (state, payload) => ({
    ...state,
    rows: state.rows.filter((row) => row !== payload),
  }),
  find: (state, payload) => ({
    ...state,
    found: `${state.rows.indexOf(payload)} ${state.rows.includes(payload)}`,
  }),
  mark: (state, payload) => {
    const marked = new Set(state.marked instanceof Set ? state.marked : []);
    if (!marked.delete(payload)) marked.add(payload);
    return { ...state, marked };
  },
  select: (state, payload) =>
    state.selected === payload ? state : { ...state, selected: payload },
};

/** A hand-written reducer for the actions that name it. */
export const handWritten =
  (name) => (state = { rows: [] }, { type, payload, seed }) => {
    const [target, edit] = type.split("/");
    if (target !== name) return state;
    if (edit in PURE_EDITS) return PURE_EDITS[edit](state, payload);
    const random = createRandom(seed);
    mutateUnder(random, state.rows, payload);
    return random.int(2) ? state : { ...state };
  };

/** The case reducers of a slice named "slice", whose state is `{ rows }`. */
export const SLICE_CASES = {
  add: (draft, { payload }) => void draft.rows.push(payload),
  remove: (draft) => void draft.rows.shift(),
  edit(draft, { payload }) {
    const row = draft.rows.find((row) => isObject(row) && isPlain(row));
    if (row) row.edited = payload;
  },
};

/**
 * Runs a program on a store that has `handWritten` reducers under `a` and `b`, and
 * perhaps a slice. It gives all that the program could observe. `afterStep` is
 * told whether each step mutated the state before it.
 */
function runProgram(seed, store, { createSelector, pure, afterStep }) {
  const random = createRandom(seed);
  const { int, pick, tree } = random;
  const log = [];
  const names = Object.keys(store.getState());
  const selectors = names.flatMap((name) =>
    [(state) => state[name].rows, (state) => state[name].rows[0]].map((
      input,
      i,
    ) => createSelector([input], () => log.push(`computed ${name} ${i}`)))
  );
  let last = store.getState();
  let inSubscriber;
  store.subscribe(() => {
    const state = store.getState();
    log.push(
      [state === last, ...names.map((name) => state[name] === last[name])]
        .join(),
    );
    last = state;
    for (const select of selectors) select(state);
    inSubscriber?.();
  });

  /** A new payload, which the program keeps, or a part of the state. */
  const kept = [];
  function payload() {
    const { rows } = store.getState()[pick(names)];
    if (int(2) && rows.length) return pick(rows);
    kept.push({ a: tree(2), b: tree(1) });
    return kept.at(-1);
  }
  const send = (type) =>
    store.dispatch({ type, payload: payload(), seed: int(1e6) });
  const stray = () =>
    mutateUnder(random, store.getState()[pick(["a", "b"])].rows, tree(1));
  const pureSteps = [
    () => send(`${pick(["a", "b"])}/add`),
    () => send(`${pick(["a", "b"])}/${pick(Object.keys(PURE_EDITS))}`),
    () => send(`slice/${pick(Object.keys(SLICE_CASES))}`),
  ];
  const straySteps = [
    () => send(`${pick(["a", "b"])}/mutate`),
    stray,
    () => {
      inSubscriber = stray;
      send("none");
    },
    () => kept.length && mutate(random, pick(kept), int(9)),
  ];

  for (let step = 0; step < 30; step++) {
    const before = store.getState();
    const text = dump(before);
    try {
      pick(pure ? pureSteps : [...pureSteps, ...straySteps])();
    } catch (error) {
      // A write to what a slice has frozen.
      log.push(error.name);
    }
    inSubscriber = undefined;
    store.dispatch({ type: "none" });
    afterStep?.(dump(before) !== text);
    log.push(dump(store.getState()));
  }
  return log;
}

/**
 * Checks that programs run alike with and without an audit, that it misses no
 * step that mutates, and that it reports nothing in a pure program.
 * `makeStore` gets the enhancer, or nothing.
 */
export function comparePrograms(count, makeStore, createSelector) {
  let mutations = 0;
  for (let seed = 0; seed < count; seed++) {
    const options = { createSelector, pure: seed % 4 === 0 };
    const recorder = createRecorder();
    const afterStep = (mutated) => {
      if (options.pure) recorder.assertClean();
      assert(!mutated || recorder.writes.length, `Seed ${seed} misses a write`);
      if (mutated) mutations++;
      recorder.clear();
    };
    const audited = makeStore(auditWrites(recorder.record));
    assert.deepEqual(
      [seed, runProgram(seed, audited, { ...options, afterStep })],
      [seed, runProgram(seed, makeStore(), options)],
    );
  }
  assert(mutations > count);
}
