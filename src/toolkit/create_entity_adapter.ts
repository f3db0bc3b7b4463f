import { runRecipe } from "../drafts/produce.ts";
import { checkFunction, checkOptions, fail } from "../errors/check.ts";
import { freezeCopy } from "../freezing/commit.ts";
import {
  isMarked,
  isObject,
  LEAF,
  SIMPLE,
  tagOf,
  unwrap,
  wrapDerived,
} from "../nodes/mark.ts";
import type { Slots } from "../nodes/properties.ts";
import { isPlainObject } from "../store/actions.ts";
import { createSelector } from "./create_selector.ts";
import {
  add,
  checkId,
  EDIT,
  type Edit,
  type IdOf,
  remove,
  reset,
  set,
  type Table,
  update,
  upsert,
} from "./entity_edits.ts";
import { sorting } from "./entity_order.ts";
import type { EntityAdapter, EntityId, EntityOptions } from "./entity_types.ts";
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

function checkTable(action: string, state: unknown): Table {
  const { ids, entities } = Object(state);
  return ids && entities
    ? state as Table
    : fail(action, "a state with ids and entities", state);
}

const find = (entities: Table["entities"], id: EntityId) =>
  Object.hasOwn(entities, id) ? entities[id] : undefined;

/** The entities that exist among `ids`. Callers share the array, so it is protected as the state is. */
function pick(entities: Table["entities"], ids: EntityId[]): unknown {
  const frozen = isMarked(entities) && tagOf(entities) !== LEAF;
  const table = frozen ? unwrap(entities) : entities;
  const found = [];
  const foundIds = [];
  for (const id of [...ids]) {
    const entity = find(table, id);
    if (!entity) continue;
    found.push(entity);
    foundIds.push(id);
  }
  return frozen
    ? wrapDerived(entities, freezeCopy(found, SIMPLE), foundIds)
    : Object.freeze(found);
}

function getSelectors(
  selectState = (root: unknown) => root,
  options?: unknown,
): unknown {
  checkFunction("get selectors", "selectState", selectState);
  if (options !== undefined) fail("get selectors", "no options", options);
  const table = (root: unknown) => checkTable("select", selectState(root));
  const selectIds = (root: unknown) => table(root).ids;
  const selectEntities = (root: unknown) => table(root).entities;
  return {
    selectIds,
    selectEntities,
    selectAll: createSelector(
      [selectEntities, selectIds],
      pick,
    ),
    selectTotal: (root: unknown) => selectIds(root).length,
    selectById: (root: unknown, id: EntityId) => find(selectEntities(root), id),
    selectByIds: createSelector(
      [selectEntities, (_: unknown, ids: EntityId[]) => ids],
      pick,
    ),
  };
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
 */
export function createEntityAdapter<T, Id extends EntityId = EntityId>(
  options: EntityOptions<T, Id> & { selectId(entity: T): Id },
): EntityAdapter<T, Id>;
/** The same, for entities that have an `id`. */
export function createEntityAdapter<
  T extends { id: EntityId },
  Id extends EntityId = T["id"],
>(options?: EntityOptions<T, Id>): EntityAdapter<T, Id>;
export function createEntityAdapter(
  options: EntityOptions<object, unknown> = {},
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

  function method(edit: Edit, toList: (given: unknown) => unknown[]) {
    if (sortComparer && edit !== remove) edit = sorting(edit, sortComparer);
    return (state: unknown, given: unknown) => {
      const items = toList(payloadOf(given)) as never[];
      const run = (draft: unknown) => edit(draft as Table, items, idOf);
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
