import type { StepOption } from "@/lib/records/forms/choices";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import type { RecordList } from "@/lib/records/read";
import { recordPath } from "../../addresses";
import { useApi } from "../../api";
import type { Picker } from "../../fields/field-ui";
import { type Part, stateOf } from "../state/parts";
import type { RecordForm } from "../state/use-record-form";

/** An abstract model takes no records itself, but its subtypes may. */
export function mayTakeRecords({ actions, abstract, singleton }: ModelSummary): boolean {
  return (abstract || actions.includes("create")) && !singleton;
}

/** Where one of a form's references finds its choices, given all that is typed in the form. */
export function usePicker(editor: RecordForm, part: Part, field: FieldView, onAdd: Picker["add"]): Picker {
  const api = useApi();
  const { record, model } = part;
  const path = `models/${record?.model ?? model.key}`;
  const ask = <Answer>(question: object, signal: AbortSignal): Promise<Answer> =>
    api(
      "POST",
      `${path}/choices/${field.key}`,
      { ...editor.unsaved(part), refreshDefaults: true, ...question },
      signal,
    );
  return {
    load: (search, cursor, signal) => ask({ search, cursor }, signal),
    add: field.targets.some(mayTakeRecords) ? onAdd : undefined,
    steps: {
      current: stateOf(part, field).steps,
      load: async (steps, signal) => (await ask<{ options: StepOption[] }>({ steps }, signal)).options,
    },
    loadLinked:
      record &&
      ((search, cursor = "", signal) =>
        api<RecordList>(
          "GET",
          `${recordPath(record)}/related/${field.key}?${new URLSearchParams({ search, cursor, fields: "" })}`,
          undefined,
          signal,
        )),
  };
}
