import { isComputed } from "@/lib/fields/traits";
import { sameJson } from "@/lib/json";
import type { WordedProblem } from "@/lib/problems";
import type { FieldView } from "@/lib/records/describe/field-view";
import { type RecordData, valueOf } from "@/lib/records/record";
import { problemsOf } from "../../api";
import { fieldUi } from "../../fields";
import { readDraft } from "../../fields/drafts";
import { draftName, type Part, type Row, type Typing } from "../state/parts";

/** A field that both this editor and someone else have changed. */
export interface Collision {
  /** The name of its input, which is unique in the form. */
  name: string;
  part: Part;
  field: FieldView;
  mine: unknown;
  theirs: unknown;
  /** The record that has their value. */
  stored: RecordData;
}

/** A row that one editor has changed and the other removes. */
export interface RowCollision {
  name: string;
  row: Row;
  /** The row as the other editor changed it. Absent if they removed it. */
  stored?: RecordData;
  isInTrash?: boolean;
}

/** A reference is unchanged if only its title differs. */
const bare = (field: FieldView, value: unknown): unknown =>
  field.valueType === "reference" ? ((value as { id: string } | null)?.id ?? null) : value;

/** Also checks fields that the server did not name, because `stored` may be newer than the version it compared with. */
export function collisionsIn(
  part: Part,
  stored: RecordData,
  named: Map<string, string>,
  { drafts, edited, locale }: Typing,
): Collision[] {
  return part.model.fields.flatMap((field) => {
    const name = draftName(part, field);
    const [base, theirs = null] = [part.record, stored].map((record) =>
      valueOf(record?.values ?? {}, field.key),
    );
    const typed = fieldUi[field.valueType].holdsValue
      ? drafts[name]
      : readDraft(field, drafts[name], locale).value;
    const mine = edited.has(name) ? typed : valueOf(part.preview.values, field.key);
    // Links are sent as additions and removals, which always merge.
    const isMine = edited.has(name) && field.valueType !== "references" && !field.writes;
    const differs = (value: unknown): boolean => !sameJson(bare(field, value), bare(field, theirs));
    // With `row_changed`, the server does not know what the field held when the form was opened.
    const isNamed = named.get(field.key) === "row_changed" ? differs(base) : named.has(field.key);
    return isNamed || (isMine && differs(base) && differs(mine))
      ? { name, part, field, mine, theirs, stored }
      : [];
  });
}

/** The fields in which someone else has changed a row since it was loaded. */
export function changedFields({ row, stored }: RowCollision): FieldView[] {
  const valueIn = (record: RecordData | undefined, field: FieldView): unknown =>
    bare(field, valueOf(record?.values ?? {}, field.key));
  return row.model.fields.filter(
    (field) =>
      !isComputed(field.type) && !sameJson(valueIn(row.record, field), valueIn(stored ?? row.record, field)),
  );
}

/** Whether a revert or an undo was refused because it would overwrite a later change. */
export function isConflict(error: unknown): boolean {
  return problemsOf(error).some(({ code }) =>
    ["edit_conflict", "row_changed", "changed_since"].includes(code),
  );
}

/** The codes of a part's conflicts, by the keys of their fields. */
export function collidedKeys(problems: WordedProblem[], prefix: string): Map<string, string> {
  const own = problems.filter(
    ({ code, path }) =>
      (code === "edit_conflict" || code === "row_changed") &&
      path.startsWith(prefix) &&
      !path.includes(".", prefix.length),
  );
  return new Map(own.map(({ code, path }) => [path.slice(prefix.length), code]));
}

/** The inputs to give up when the other editor's value is chosen: the field's own, and those that write it. */
export function inputsBehind({ part, field }: Collision): string[] {
  return [field, ...part.inputs.filter(({ writes }) => writes?.includes(field.key))].map((input) =>
    draftName(part, input),
  );
}
