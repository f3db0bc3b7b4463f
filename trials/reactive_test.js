// These leave frozen data alone, but take a view for writable. Each is first
// shown to need its line.
import {
  createRecorder,
  freeze,
  thaw,
  withoutPolicy,
} from "@scope/frozen-store";
import * as solid2 from "@solidjs/signals";
import { Chart } from "chart.js/auto";
import { observable } from "mobx";
import assert from "node:assert/strict";
// The package's own entry point is the server's here, which tracks nothing.
import * as solid1 from "solid-js/store/dist/store.js";
import { proxy, snapshot } from "valtio/vanilla";
import { computed, isReactive, markRaw, ref } from "vue";
import { valueTrial } from "./support.js";

const rows = (n) => [{ id: 1, n }];

function blankCanvas() {
  const canvas = { width: 300, height: 150, getContext: () => context };
  const context = new Proxy({ canvas, measureText: () => ({ width: 9 }) }, {
    get: (known, key) => known[key] ?? (() => {}),
  });
  return canvas;
}

/** Each gives the library `first`, then `second`, and reads back the row's `n`. */
const WRITERS = {
  "Solid 1"(first, second) {
    const [state, setState] = solid1.createStore({ rows: first });
    assert.equal(state.rows[0].n, 1);
    setState("rows", solid1.reconcile(second));
    return state.rows[0].n;
  },
  Vue(first, second) {
    const state = ref(first);
    const n = computed(() => state.value[0].n);
    assert.equal(n.value, 1);
    state.value = markRaw(second);
    return n.value;
  },
  Valtio(first, second) {
    const state = proxy({ rows: first });
    assert.equal(snapshot(state).rows[0].n, 1);
    state.rows = second;
    return snapshot(state).rows[0].n;
  },
  "Chart.js"(first, second) {
    const chart = new Chart(blankCanvas(), {
      type: "scatter",
      data: { datasets: [{ data: first }] },
      options: { animation: false, parsing: { xAxisKey: "id", yAxisKey: "n" } },
    });
    chart.data.datasets[0].data = second;
    chart.update();
    const { y } = chart.getDatasetMeta(0).controller.getParsed(0);
    chart.destroy();
    return y;
  },
};

for (const [name, update] of Object.entries(WRITERS)) {
  Deno.test(`${name} writes to a view`, () => {
    const recorder = createRecorder();
    const view = (n) => freeze(rows(n), { onUpdate: recorder.record });
    assert.equal(update(view(1), view(2)), name === "Solid 1" ? 1 : 2);
    assert(recorder.writes[0].callSite.startsWith(import.meta.url));
    assert(recorder.writes[0].via);
  });

  valueTrial(`${name} works with withoutPolicy`, (stored) => {
    const given = (n) => withoutPolicy(stored(rows(n)));
    assert.equal(update(given(1), given(2)), 2);
  });
}

Deno.test("Vue wraps a view in its own proxy, and leaves the frozen value alone", () => {
  const view = freeze(rows(1), { onUpdate: "throw" });
  assert(isReactive(ref(view).value));
  assert(!isReactive(ref(withoutPolicy(view)).value));
});

valueTrial("Solid 2 reconciles the state as it is", (stored) => {
  const [state, setState] = solid2.createStore({ rows: stored(rows(1)) });
  assert.equal(state.rows[0].n, 1);
  setState(solid2.reconcile({ rows: stored(rows(2)) }, "id"));
  solid2.flush();
  assert.equal(state.rows[0].n, 2);
});

valueTrial("MobX takes a map in a shallow box, or thawed", (stored) => {
  const state = stored({ stock: new Map([["tea", 3]]) });
  assert.throws(() => observable({ state }), /inherit from Map/);
  assert.equal(
    observable.box(state, { deep: false }).get().stock.get("tea"),
    3,
  );
  assert.equal(observable({ state: thaw(state) }).state.stock.get("tea"), 3);
});
