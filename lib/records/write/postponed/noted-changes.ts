import { type Change, type FieldValues, NO_VALUES } from "../../../events/change";
import type { Catalog } from "../../../models/catalog";

/** A change as JSON, small enough to keep for a million records. Of its values, only references are kept. */

type NotedValues = [field: number, target: string | null][];

export type NotedChange =
  | (Omit<Change, "model" | "old" | "new"> & { model: number; old: NotedValues; new: NotedValues })
  /** A record that owns one that was written. */
  | { action: "own"; model: number; id: string };

function noteValues(values: FieldValues): NotedValues {
  return [...values].map(([{ id, type }, value]) => [
    id,
    type === "reference" && typeof value === "string" ? value : null,
  ]);
}

export function noteChange(change: Change): NotedChange {
  const targets = noteValues(change.new).filter(([, target]) => target !== null);
  return { ...change, model: change.model.id, old: noteValues(change.old), new: targets };
}

export function readChange(catalog: Catalog, noted: Exclude<NotedChange, { action: "own" }>): Change {
  const model = catalog.modelById(noted.model);
  const read = (values: NotedValues): FieldValues =>
    values.length === 0
      ? NO_VALUES
      : new Map(
          values.flatMap(([id, target]) => {
            const field = model.fields.find((own) => own.id === id) ?? catalog.findField(id)?.field;
            return field ? [[field, target]] : [];
          }),
        );
  return { ...noted, model, old: read(noted.old), new: read(noted.new) };
}
