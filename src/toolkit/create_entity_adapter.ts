import { runRecipe } from "../drafts/produce.ts";
import { checkFunction, checkOptions, fail } from "../errors/check.ts";
import { isObject } from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";
import { isPlainObject } from "../store/actions.ts";
import {
  add,
  checkId,
  checkTable,
  EDIT,
  type EntityTable,
  type IdOf,
  remove,
  reset,
  set,
  type TableEdit,
  update,
  upsert,
} from "./entity_edits.ts";
import { sorting } from "./entity_order.ts";
import { getSelectors } from "./entity_selectors.ts";
import type {
  EntityAdapter,
  EntityAdapterOptions,
  EntityId,
} from "./entity_types.ts";
import { isAnyDraft } from "./immer_draft.ts";

const ACTION = "create an entity adapter";
const ACTION_KEYS = ["type", "payload", "meta", "error"];

/** The payload of an action, as a method gets when it is a case reducer. */
function payloadOf(given: unknown): unknown {
  const isAction = isObject(given) && "payload" in given &&
    typeof (given as Slots).type === "string" &&
    Object.keys(given).every((key) => ACTION_KEYS.includes(key));
  return isAction ? given.payload : given;
}

/** The values of an array, a collection or an iterator. */
function listOf(given: unknown, expected = "a list"): unknown[] {
  if (!isObject(given) || !(Symbol.iterator in given)) {
    fail(EDIT, expected, given);
  }
  return [...(given as unknown[]).values?.() ?? given];
}

function entitiesOf(given: unknown): unknown[] {
  return isPlainObject(given)
    ? Object.values(given)
    : listOf(given, "a list or a record");
}

/**
 * Makes the reducers and selectors for a table of entities, which is kept as
 * `{ ids, entities }`. A method edits a draft in place, and gives the next
 * frozen state for anything else.
 *
 * @example
 * ```ts
 * import { createEntityAdapter } from "@scope/frozen-store";
 * import { assertEquals } from "@std/assert";
 *
 * const books = createEntityAdapter<{ id: string; year: number }>({
 *   sortComparer: (a, b) => a.year - b.year,
 * });
 * const state = books.addMany(books.getInitialState(), [
 *   { id: "emma", year: 1815 },
 *   { id: "candide", year: 1759 },
 * ]);
 * assertEquals(state.ids, ["candide", "emma"]);
 * ```
 *
 * @param options `selectId`, which gives an entity's id, and a `sortComparer`.
 * @returns The adapter, with its edits, `getInitialState` and `getSelectors`.
 */
export function createEntityAdapter<T, Id extends EntityId = EntityId>(
  options: EntityAdapterOptions<T, Id> & { selectId(entity: T): Id },
): EntityAdapter<T, Id>;
/**
 * Makes the reducers and selectors for a table of entities that have an `id`. The
 * table is kept as `{ ids, entities }`. A method edits a draft in place, and gives
 * the next frozen state for anything else.
 *
 * @param options A `sortComparer`, to keep the ids in order.
 * @returns The adapter, with its edits, `getInitialState` and `getSelectors`.
 */
export function createEntityAdapter<
  T extends { id: EntityId },
  Id extends EntityId = T["id"],
>(options?: EntityAdapterOptions<T, Id>): EntityAdapter<T, Id>;
export function createEntityAdapter(
  options: EntityAdapterOptions<object, unknown> = {},
): unknown {
  checkOptions(ACTION, options, ["selectId", "sortComparer"]);
  const { selectId = (entity: Slots) => entity.id, sortComparer = false } =
    options;
  checkFunction(ACTION, "selectId", selectId);
  if (sortComparer) checkFunction(ACTION, "sortComparer", sortComparer);
  const idOf: IdOf = (entity) =>
    isObject(entity)
      ? checkId(selectId(entity as Slots))
      : fail(EDIT, "an entity to be an object", entity);

  function method(edit: TableEdit, toList: (given: unknown) => unknown[]) {
    if (sortComparer && edit !== remove) edit = sorting(edit, sortComparer);
    return (state: unknown, given: unknown) => {
      const items = toList(payloadOf(given)) as never[];
      const run = (draft: unknown) => edit(draft as EntityTable, items, idOf);
      if (!isAnyDraft(checkTable(EDIT, state))) {
        return runRecipe(state, run, { root: "state" });
      }
      run(state);
      return state;
    };
  }
  const setAll = method(reset, entitiesOf);

  const adapter: Slots = {
    selectId,
    sortComparer,
    getSelectors,
    getInitialState(extra?: object, entities?: unknown) {
      const state = { ids: [], entities: {}, ...extra };
      return entities ? setAll(state, entities) : state;
    },
    setAll,
    removeAll: method(reset, () => []),
  };
  const edits = { add, set, upsert, update, remove };
  for (const [name, edit] of Object.entries(edits)) {
    adapter[`${name}One`] = method(edit, (given) => [given]);
    adapter[`${name}Many`] = method(
      edit,
      edit === update || edit === remove ? listOf : entitiesOf,
    );
  }
  return adapter;
}
