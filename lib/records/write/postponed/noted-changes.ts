import { type Change, type FieldValues, NO_VALUES } from "../../../events/change";
import type { Catalog } from "../../../models/catalog";

/** A change as JSON, small enough to keep for a million records. Of its values, only references are kept. */

type NotedValues = [field: number, target: string | null][];

export type NotedChange =
  | (Omit<Change, "model" | "old" | "new"> & { model: number; old: NotedValues; new: NotedValues })
  /** A record that owns one that was written. */
  | { action: "own"; model: number; id: string };

function noteValues(values: FieldValues, { withEmpty }: { withEmpty: boolean }): NotedValues {
  const noted: NotedValues = [];
  for (const [{ id, type }, value] of values) {
    const target = type === "reference" && typeof value === "string" ? value : null;
    if (withEmpty || target !== null) noted.push([id, target]);
  }
  return noted;
}

export function noteChange(change: Change): NotedChange {
  const old = noteValues(change.old, { withEmpty: true });
  return { ...change, model: change.model.id, old, new: noteValues(change.new, { withEmpty: false }) };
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
