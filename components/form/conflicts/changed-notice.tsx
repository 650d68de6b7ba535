"use client";

import { RefreshCw } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { limits } from "@/lib/limits";
import type { RecordList } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { useLive } from "../../live/use-live";
import { type Row, SHAPE } from "../state/parts";
import { haveRowsChanged } from "./stored-change";
import type { Elsewhere } from "./use-elsewhere";
import type { RecordForm } from "../state/use-record-form";

interface ChangedNoticeProps {
  editor: RecordForm;
  record: RecordData;
  /** The keys of the relations that are edited as rows. */
  relations: string[];
  elsewhere: Elsewhere;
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

/** Says that the record has been changed since the form loaded or saved it. It stands below, and so moves no input. */
export function ChangedNotice({
  editor,
  record,
  relations,
  elsewhere,
  onReload,
}: ChangedNoticeProps): ReactNode {
  const t = useTranslations("form.changedElsewhere");
  const { versions, state, isWatching, isOutdated, noteRows } = elsewhere;
  const message = state === "gone" ? "gone" : editor.isDirty ? "whileEditing" : "changed";
  return (
    <div aria-live="polite" className="shrink-0">
      {(isWatching ? relations : []).map((key) => (
        <RowsWatch
          key={`${key} ${versions}`}
          path={`${recordPath(record)}/related/${key}?limit=${limits.pageSize}&${SHAPE}`}
          rows={editor.rows.filter(({ relation }) => relation === key)}
          onCompared={(isChanged) => noteRows(key, isChanged)}
        />
      ))}
      {isOutdated && (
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
    </div>
  );
}
