import { sequenceValue } from "../../../fields/sequence";
import type { Field } from "../../../models/definitions";
import type { SpilledList } from "../../../spilled-list";
import { store } from "../../../store";
import { takeNumbers } from "../../../store/counters";
import type { WriteContext } from "../../context";
import type { NotedChange } from "./noted-changes";

const BATCH = 10_000;

/** Numbers the records that were created without, in the order in which they were. */
export async function giveLateNumbers(
  { db, catalog }: WriteContext,
  field: Field,
  changes: SpilledList<NotedChange>,
): Promise<void> {
  const owner = catalog.ownerOf(field);
  const family = new Set(catalog.family(owner).map(({ id }) => id));
  for (const batch of changes.batches(BATCH)) {
    const created = batch.flatMap(({ action, model, id }) =>
      action === "create" && family.has(model) ? id : [],
    );
    const ids = await store.findBlank(db, owner, field, created);
    if (ids.length === 0) continue;
    const first = await takeNumbers(db, field, ids.length);
    const numbers = ids.map((_, index) => sequenceValue(first + BigInt(index), field.settings));
    await store.fillBlank(db, owner, field, ids, numbers);
  }
}
