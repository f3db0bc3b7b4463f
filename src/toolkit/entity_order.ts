// Keeps the ids of a sorted adapter in order.
import { sameItems } from "../nodes/properties.ts";
import { read, type TableEdit, update, upsert } from "./entity_edits.ts";
import type { EntityId } from "./entity_types.ts";

/** Past this many, one sort is cheaper than moving the rest for each. */
const MOST_INSERTIONS = 1000;

/** `edit`, which then puts the entities that it changed in their places. Ties keep their order. */
export function sorting(
  edit: TableEdit,
  compare: (a: object, b: object) => number,
): TableEdit {
  return (state, items, idOf) => {
    // A snapshot is free before the first edit, and a whole copy after it.
    const before = read(state.entities);
    // As in Redux Toolkit, a merge also sorts what the recipe changed by itself.
    let sortAll = edit === update;
    // Each edit asks for the id of every entity that it changes.
    const changed: Record<EntityId, true> = Object.create(null);
    edit(state, items, (entity) => {
      const id = idOf(entity);
      sortAll ||= edit === upsert && Object.hasOwn(before, id);
      changed[id] = true;
      return id;
    });
    sortAll ||= items.length > MOST_INSERTIONS;

    const ids = [...read(state.ids)];
    // The indexes are what is sorted, so that only an entity that is compared is looked up.
    const found: object[] = Array(ids.length);
    const entityAt = (index: number, id = ids[index]) =>
      found[index] ??= changed[id] ? read(state.entities[id]) : before[id];
    const order = (a: number, b: number) =>
      compare(entityAt(a), entityAt(b)) || a - b;
    const placed: number[] = [];
    const moved: number[] = [];
    ids.forEach((id, index) =>
      (sortAll || !changed[id] ? placed : moved).push(index)
    );
    if (sortAll) placed.sort(order);
    for (const index of moved) {
      let [low, high] = [0, placed.length];
      while (low < high) {
        const middle = low + high >> 1;
        if (order(index, placed[middle]) < 0) high = middle;
        else low = middle + 1;
      }
      placed.splice(low, 0, index);
    }
    const sorted = placed.map((index) => ids[index]);
    if (!sameItems(ids, sorted)) state.ids = sorted;
  };
}
