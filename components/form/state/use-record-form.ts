import { useRef, useState } from "react";
import type { Control } from "react-hook-form";
import { sameJson } from "@/lib/json";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import { type RecordInput, type RecordData, valueOf } from "@/lib/records/record";
import { toDraft } from "../../fields/drafts";
import { isUnchosen } from "../../fields/reference/unchosen";
import type { FormStart } from "../form-start";
import {
  draftName,
  type Drafts,
  type Part,
  requestFor,
  type Row,
  staysWithOriginal,
  typedValues,
} from "./parts";
import { useLivePreview } from "./use-live-preview";
import { MAIN, useParts } from "./use-parts";
import { type Saving, useSaving } from "../saving/use-saving";
import { useTyping } from "./use-typing";

export interface RecordForm extends Saving {
  main: Part;
  rows: Row[];
  control: Control<Drafts>;
  isDirty: boolean;
  /** Whether a save would add, change or remove a row. */
  changesRows(): boolean;
  /** Shows the record as it is stored now, under whatever is typed. */
  showStored(record: RecordData): void;
  change(part: Part, field: FieldView, draft: unknown): void;
  isEdited(part: Part, field: FieldView): boolean;
  /** Whether an input shows what the server has worked out, such as a default, rather than what is typed or stored. */
  isSuggested(part: Part, field: FieldView): boolean;
  /** What an input holds now. */
  draftOf(part: Part, field: FieldView): unknown;
  addRow(relation: string): Row;
  toggleRow(row: Row): void;
  /** A part as the server should see it when listing its choices. A row sees its parent's unsaved values. */
  unsaved(part: Part): RecordInput;
  /** The labels of the relations with changes that a copy would not get. */
  uncopied(): string[];
}

/** The behaviour of a record's form. It sends only what the user changed, and never loses what they typed. */
export function useRecordForm(model: ModelView, start: FormStart): RecordForm {
  const parts = useParts(model, start);
  const { main, rows } = parts;
  const prefilled = main.inputs.filter(({ key }) => start.prefilled?.includes(key));
  const typing = useTyping(
    parts.active,
    prefilled.map((field) => draftName({ name: MAIN }, field)),
  );
  const [revision, setRevision] = useState(0);
  const refresh = (): void => setRevision((count) => count + 1);
  const onChange = (): void => void (model.reactive && refresh());
  const saving = useSaving(parts, typing, onChange);

  // A field that is added while the form is open needs its default.
  const [fieldCount, setFieldCount] = useState(model.fields.length);
  if (fieldCount !== model.fields.length) {
    setFieldCount(model.fields.length);
    refresh();
  }

  const request = () => requestFor(main, rows, typing.now());
  useLivePreview({
    modelKey: main.record?.model ?? model.key,
    revision,
    request,
    onAnswer: parts.setPreviews,
  });

  // What an unedited picker held before the user typed. Escape restores it, and leaves the picker unedited.
  const beforeTyping = useRef(new Map<string, unknown>());
  const isAsSaved = ({ record }: Part, field: FieldView, draft: unknown): boolean =>
    record !== undefined &&
    sameJson(draft, toDraft(field, valueOf(record.values, field.key), typing.now().locale));

  const isChanged = (row: Row): boolean =>
    row.isRemoved === true || row.inputs.some((field) => typing.now().edited.has(draftName(row, field)));

  return {
    ...saving,
    main,
    rows,
    control: typing.form.control,
    isDirty: typing.hasEdits || parts.hasRowChanges || saving.isUnconfirmed,
    changesRows: () => parts.hasRowChanges || rows.some(isChanged),

    showStored(record) {
      parts.rebase(main, record);
      refresh();
    },

    uncopied() {
      const lost = rows.filter((row) => staysWithOriginal(main, row) && isChanged(row));
      return model.relations
        .filter(({ key }) => lost.some(({ relation }) => relation === key))
        .map(({ label }) => label);
    },

    isEdited: (part, field) => typing.now().edited.has(draftName(part, field)),

    draftOf: (part, field) => typing.form.getValues(draftName(part, field)),

    isSuggested(part, field) {
      const { drafts, edited } = typing.now();
      const name = draftName(part, field);
      return !edited.has(name) && !isAsSaved(part, field, drafts[name]);
    },

    change(part, field, draft) {
      parts.keepInput(draftName(part, field));
      const { drafts, edited } = typing.now();
      const name = draftName(part, field);
      const previous = drafts[name];
      const before = beforeTyping.current;
      const isGivenUp = before.has(name) && sameJson(draft, before.get(name));
      if (!isUnchosen(draft)) before.delete(name);
      else if (!edited.has(name)) before.set(name, previous);
      // Retyping the stored value counts as an edit where a default or an unconfirmed save could otherwise replace it.
      const mayBeReplaced = field.derived || saving.isSaving || saving.isUnconfirmed;
      const isUnedited = isGivenUp || (!mayBeReplaced && isAsSaved(part, field, draft));
      // Between a computed field and a field that it writes, the one typed in last determines the other.
      const linked = part.inputs.filter(
        (other) => field.writes?.includes(other.key) || other.writes?.includes(field.key),
      );
      const dropped = [name, ...linked.map((other) => draftName(part, other))];
      typing.setEdited([
        ...[...edited].filter((other) => !dropped.includes(other)),
        ...(isUnedited ? [] : [name]),
      ]);
      typing.form.setValue(name, draft);
      typing.form.clearErrors(dropped);
      if (!isUnchosen(draft) || !isUnchosen(previous)) onChange();
    },

    addRow(relation) {
      refresh();
      return parts.addRow(relation);
    },

    toggleRow(row) {
      if (!row.record) {
        typing.setEdited([...typing.now().edited].filter((name) => !name.startsWith(`${row.name}_`)));
      }
      parts.toggleRow(row);
      refresh();
    },

    unsaved(part) {
      const { id, model: becomes, values } = request().input;
      if (part.name === MAIN) return { id, model: becomes, values };
      const via = model.relations.find(({ key }) => key === (part as Row).relation)?.via ?? "";
      return {
        id: part.record?.id,
        values: { ...typedValues(part, typing.now()), [via]: { id, model: model.key, values } },
      };
    },
  };
}
