import { useState } from "react";
import { sameJson } from "@/lib/json";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { useLive } from "../../live/use-live";
import { SHAPE } from "../state/parts";
import type { RecordForm } from "../state/use-record-form";
import { hasChanged } from "./stored-change";

interface Seen {
  /** Those of the form's parts. What was seen is forgotten when they move on. */
  versions: string;
  state: "same" | "changed" | "gone";
  stored?: RecordData;
  changedRelations: string[];
}

/** What others have done to a form's record since the form loaded or saved it. */
export interface Elsewhere extends Omit<Seen, "stored" | "changedRelations"> {
  isWatching: boolean;
  /** The record as it is stored now, as far as is known. */
  latest?: RecordData;
  /** Whether what is stored differs from what the form shows. */
  isOutdated: boolean;
  noteRows(relation: string, haveChanged: boolean): void;
}

/** It is paused while the user changes the record by other means than the form. */
export function useElsewhere(editor: RecordForm, isPaused: boolean): Elsewhere {
  const { main, rows, isDirty, isSaving, isUnconfirmed } = editor;
  const { model, record, inputs } = main;
  const versions = [main, ...rows]
    .flatMap((part) => (part.record ? `${part.name} ${part.record.version}` : []))
    .join();
  const unseen: Seen = { versions, state: "same", changedRelations: [] };
  const [last, setLast] = useState(unseen);
  const current = (seen: Seen): Seen => (seen.versions === versions ? seen : unseen);
  const note = (change: (seen: Seen) => Partial<Seen>): void =>
    setLast((old) => ({ ...current(old), ...change(current(old)) }));
  // Until the form has the answer to its own save, that save would look like someone else's.
  const isWatching = !isPaused && !isSaving && !isUnconfirmed && !rows.some(({ isStale }) => isStale);

  const compare = (shown: RecordData, stored: RecordData): void => {
    const isChanged = hasChanged(model, shown, stored);
    const hasMovedOn = isChanged || !sameJson(shown.locked, stored.locked);
    // A change that touches no input, such as a step in a workflow, can be shown without asking.
    if (hasMovedOn && !isDirty && !hasChanged({ ...model, fields: inputs }, shown, stored)) {
      editor.showStored(stored);
      void editor.reloadRows();
      note(() => ({ stored }));
    } else note(() => ({ stored, state: isChanged ? "changed" : "same" }));
  };
  useLive<RecordData>(
    record && isWatching ? `${recordPath(record)}?${SHAPE}` : undefined,
    ({ status, body }) => {
      if (status === 200 && record) compare(record, body);
      else if (status === 403 || status === 404) note(() => ({ state: "gone" }));
      // A record that has become another subtype is redirected.
      else if (status === 307) note(() => ({ state: "changed" }));
    },
    { fetched: versions },
  );

  const { state, stored, changedRelations } = current(last);
  return {
    ...{ versions, state, isWatching },
    latest: stored ?? record,
    isOutdated: state !== "same" || changedRelations.length > 0,
    noteRows: (relation, haveChanged) =>
      note((seen) => ({
        changedRelations: [
          ...seen.changedRelations.filter((other) => other !== relation),
          ...(haveChanged ? [relation] : []),
        ],
      })),
  };
}
