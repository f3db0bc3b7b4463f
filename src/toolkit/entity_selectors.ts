// The selectors of an entity adapter. Every subscriber may call one at every
// dispatch, so they read the data behind a view, and not through its traps.
import { checkFunction, fail } from "../errors/check.ts";
import { freezeCopy } from "../freezing/commit.ts";
import {
  frozenNodeOf,
  isMarked,
  LEAF,
  SIMPLE,
  tagOf,
  wrapDerived,
  type Wrapper,
  wrapperOf,
} from "../nodes/mark.ts";
import { createSelector } from "./create_selector.ts";
import { checkTable, type EntityTable } from "./entity_edits.ts";
import type { EntityId } from "./entity_types.ts";

type EntityRecord = EntityTable["entities"];

/** The views that these selectors have met. Looking one up is quicker than asking it. */
const views = new WeakMap<object, Wrapper>();

/** The wrapper of a view of a `SIMPLE` node, whose children are just its properties. */
function simpleViewOf(value: unknown): Wrapper | undefined {
  const known = views.get(value as object);
  if (known) return known;
  const view = wrapperOf(value);
  if (!view?.frozen || tagOf(view.node) !== SIMPLE) return;
  views.set(value as object, view);
  return view;
}

function partOf<Name extends keyof EntityTable>(
  state: unknown,
  name: Name,
): EntityTable[Name] {
  const view = simpleViewOf(state);
  const part = checkTable("select", view ? view.node : state)[name];
  return view ? view.child(part, name) as EntityTable[Name] : part;
}

const find = (entities: EntityRecord, id: EntityId) =>
  Object.hasOwn(entities, id) ? entities[id] : undefined;

function findShown(entities: EntityRecord, id: EntityId): unknown {
  const view = simpleViewOf(entities);
  if (!view) return find(entities, id);
  const key = typeof id === "string" ? id : String(id);
  return view.child(find(view.node as EntityRecord, key), key);
}

/** The entities that exist among `ids`. Callers share the array, so it is protected as the state is. */
function pick(entities: EntityRecord, ids: EntityId[]): unknown {
  const table = frozenNodeOf(entities);
  const found = [];
  const foundIds = [];
  for (const id of [...frozenNodeOf(ids)]) {
    const entity = find(table, id);
    if (!entity) continue;
    found.push(entity);
    foundIds.push(id);
  }
  return isMarked(table) && tagOf(table) !== LEAF
    ? wrapDerived(entities, freezeCopy(found, SIMPLE), foundIds)
    : Object.freeze(found);
}

export function getSelectors(
  selectState = (root: unknown) => root,
  options?: unknown,
): unknown {
  checkFunction("get selectors", "selectState", selectState);
  if (options !== undefined) fail("get selectors", "no options", options);
  const selectIds = (root: unknown) => partOf(selectState(root), "ids");
  const selectEntities = (root: unknown) =>
    partOf(selectState(root), "entities");
  return {
    selectIds,
    selectEntities,
    selectAll: createSelector([selectEntities, selectIds], pick),
    selectTotal: (root: unknown) => selectIds(root).length,
    selectById: (root: unknown, id: EntityId) =>
      findShown(selectEntities(root), id),
    selectByIds: createSelector(
      [selectEntities, (_: unknown, ids: EntityId[]) => ids],
      pick,
    ),
  };
}
