"use client";

import { RefreshCw } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { limits } from "@/lib/limits";
import type { RecordList } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { useLive } from "../../live/use-live";
import { type Row, SHAPE } from "../state/parts";
import { hasChanged, haveRowsChanged } from "./stored-change";
import type { RecordForm } from "../state/use-record-form";

interface ChangedNoticeProps {
  editor: RecordForm;
  record: RecordData;
  /** The keys of the relations that are edited as rows. */
  relations: string[];
  /** The user is changing the record by other means than the form. */
  isPaused: boolean;
  onReload(): void;
}

interface RowsWatchProps {
  path: string;
  rows: Row[];
  onCompared(hasChanged: boolean): void;
}

function RowsWatch({ path, rows, onCompared }: RowsWatchProps): null {
  useLive<RecordList>(path, ({ status, body }) =>
    onCompared(status === 200 && haveRowsChanged(rows, body.items)),
  );
  return null;
}

/** The notice takes its room from the bottom of the form, where the user may be typing. */
function uncoverFocus(notice: HTMLElement | null): void {
  const focused = document.activeElement;
  if (!notice || !focused) return;
  const [taken, input] = [notice.getBoundingClientRect(), focused.getBoundingClientRect()];
  if (input.bottom > taken.top && input.top < taken.bottom) focused.scrollIntoView({ block: "nearest" });
}

function Comparison({ editor, record, relations, isPaused, onReload }: ChangedNoticeProps): ReactNode {
  const t = useTranslations("form.changedElsewhere");
  const { main, rows, isDirty, isSaving, isUnconfirmed } = editor;
  const [state, setState] = useState<"same" | "changed" | "gone">("same");
  const [changedRelations, setChangedRelations] = useState<string[]>([]);
  // Until the form has the answer to its own save, that save would look like someone else's.
  const isWatching = !isPaused && !isSaving && !isUnconfirmed && !rows.some(({ isStale }) => isStale);

  useLive<RecordData>(isWatching ? `${recordPath(record)}?${SHAPE}` : undefined, ({ status, body }) => {
    if (status === 200) setState(hasChanged(main.model, record, body) ? "changed" : "same");
    else if (status === 403 || status === 404) setState("gone");
    // A record that has become another subtype is redirected.
    else if (status === 307) setState("changed");
  });

  const message = state === "gone" ? "gone" : isDirty ? "whileEditing" : "changed";
  return (
    <>
      {(isWatching ? relations : []).map((key) => (
        <RowsWatch
          key={key}
          path={`${recordPath(record)}/related/${key}?limit=${limits.pageSize}&${SHAPE}`}
          rows={rows.filter(({ relation }) => relation === key)}
          onCompared={(isChanged) =>
            setChangedRelations((keys) => [
              ...keys.filter((other) => other !== key),
              ...(isChanged ? [key] : []),
            ])
          }
        />
      ))}
      {(state !== "same" || changedRelations.length > 0) && (
        <div ref={uncoverFocus} role="status" className="flex gap-2 border-t bg-accent-soft px-4 py-3">
          <RefreshCw className="mt-0.5 text-accent" />
          <p className="min-w-0">
            {t(message)}{" "}
            {message === "changed" && (
              <button type="button" className="link underline" onClick={onReload}>
                {t("reload")}
              </button>
            )}
          </p>
        </div>
      )}
    </>
  );
}

/** Says that the record has been changed since the form loaded or saved it. It stands below, and so moves no input. */
export function ChangedNotice(props: ChangedNoticeProps): ReactNode {
  const { main, rows } = props.editor;
  const versions = [main, ...rows].flatMap(({ name, record }) => (record ? `${name} ${record.version}` : []));
  return (
    <div aria-live="polite" className="shrink-0">
      <Comparison key={versions.join()} {...props} />
    </div>
  );
}
