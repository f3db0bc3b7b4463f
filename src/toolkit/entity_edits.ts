// The edits of an entity adapter, each on a draft and a list of arguments.
import { isDraft } from "../drafts/produce.ts";
import { fail } from "../errors/check.ts";
import { freezeValue } from "../freezing/freeze_value.ts";
import { isObject } from "../nodes/mark.ts";
import type { EntityId, EntityState, Update } from "./entity_types.ts";
import { isAnyDraft } from "./immer_draft.ts";

export type EntityTable = EntityState<object>;
export type IdOf = (entity: object) => EntityId;
export type TableEdit = (
  state: EntityTable,
  items: never[],
  idOf: IdOf,
) => void;

export const EDIT = "edit entities";

export function checkId(id: unknown): EntityId {
  return typeof id === "string" || typeof id === "number"
    ? id
    : fail(EDIT, "an id to be a string or a number", id);
}

export function checkTable(action: string, state: unknown): EntityTable {
  const table = state as EntityTable | undefined;
  return table?.ids && table.entities
    ? table
    : fail(action, "a state with ids and entities", state);
}

/** A snapshot of our draft. Reading through its traps would be many times slower. */
export const read = <T>(part: T) => isDraft(part) ? freezeValue(part) : part;

function put(state: EntityTable, id: EntityId, entity: object): void {
  // Only our own draft takes this name for a key like any other.
  if (id === "__proto__" && !isDraft(state)) {
    state.entities = { ...state.entities, [id]: entity };
  } else state.entities[id] = entity;
}

function merge(state: EntityTable, id: EntityId, changes: object): object {
  let entity = state.entities[id];
  if (isAnyDraft(entity)) return Object.assign(entity, changes);
  // Immer hands back the caller's own object, if it was added just now.
  put(state, id, entity = { ...entity, ...changes });
  return entity;
}

export function add(state: EntityTable, entities: object[], idOf: IdOf): void {
  for (const entity of entities) {
    if (!Object.hasOwn(state.entities, idOf(entity))) {
      set(state, [entity], idOf);
    }
  }
}

export function set(state: EntityTable, entities: object[], idOf: IdOf): void {
  for (const entity of entities) {
    const id = idOf(entity);
    if (!Object.hasOwn(state.entities, id)) state.ids.push(id);
    put(state, id, entity);
  }
}

export function upsert(
  state: EntityTable,
  entities: object[],
  idOf: IdOf,
): void {
  for (const entity of entities) {
    const id = idOf(entity);
    if (Object.hasOwn(state.entities, id)) merge(state, id, entity);
    else set(state, [entity], idOf);
  }
}

export function reset(
  state: EntityTable,
  entities: object[],
  idOf: IdOf,
): void {
  // Built apart from the draft, so that a bad entity is found before the old ones are gone.
  const table: EntityTable = { ids: [], entities: {} };
  set(table, entities, idOf);
  state.ids = table.ids;
  state.entities = table.entities;
}

/** Every update names its entity by the id that it had before any of them. */
export function update(
  state: EntityTable,
  updates: Update<object>[],
  idOf: IdOf,
): void {
  // Keyed by text, as `entities` is.
  const renamed = new Map<string, object>();
  for (const each of updates) {
    if (!isObject(each?.changes)) fail(EDIT, "{ id, changes }", each);
    const key = `${checkId(each.id)}`;
    if (!Object.hasOwn(state.entities, key)) continue;
    const oldId = idOf(state.entities[key]);
    const entity = merge(state, key, each.changes);
    if (renamed.has(key) || idOf(entity) !== oldId) renamed.set(key, entity);
  }
  if (!renamed.size) return;
  // All leave before any arrives, so that two can swap their ids.
  for (const key of renamed.keys()) delete state.entities[key];
  for (const entity of renamed.values()) put(state, idOf(entity), entity);
  const ids = new Map<string, EntityId>();
  for (const old of read(state.ids)) {
    const entity = renamed.get(`${old}`);
    const id = entity ? idOf(entity) : old;
    ids.set(`${id}`, id);
  }
  state.ids = [...ids.values()];
}

export function remove(state: EntityTable, ids: EntityId[]): void {
  const { entities } = state;
  const gone = new Set<string>();
  for (const id of ids.map(checkId)) {
    if (!Object.hasOwn(entities, id)) continue;
    delete entities[id];
    gone.add(`${id}`);
  }
  if (gone.size) {
    state.ids = [...read(state.ids)].filter((id) => !gone.has(`${id}`));
  }
}
