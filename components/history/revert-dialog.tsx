"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { HistoryEntry } from "@/lib/records/history";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../addresses";
import { useApi } from "../api";
import { isConflict } from "../form/conflicts/collisions";
import { useMomentText } from "../moment";
import { Problems } from "../problems";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Notice } from "../ui/notice";
import { useAction } from "../use-action";
import { Changes } from "./changes";
import { isNoticed, keyOf, kindOf, useHeading } from "./entries";
import type { HistoryState } from "./use-history";

export interface RevertProps {
  model: ModelView;
  record: RecordData;
  /** Whether the form holds typing, which a revert would replace. */
  isDirty: boolean;
  onReverted(): void;
}

/** Asks before a revert. If that would overwrite what was saved since it was opened, it shows that and asks again. */
export function RevertDialog({
  model,
  record,
  entry,
  history,
  isDirty,
  onReverted,
  onClose,
}: RevertProps & { entry: HistoryEntry; history: HistoryState; onClose(): void }): ReactNode {
  const t = useTranslations("history");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const [seenVersion] = useState(history.version);
  // The history is live, but a revert may take back only what the user has been asked about.
  const [baseVersion, setBaseVersion] = useState(seenVersion);
  const [hasConflict, setConflict] = useState(false);
  const headingOf = useHeading();
  const revert = async (): Promise<void> => {
    const { version, at } = entry;
    try {
      await api("POST", `${recordPath(record)}/revert`, { version, at, baseVersion });
      onReverted();
    } catch (error) {
      if (!isConflict(error)) throw error;
      setBaseVersion(await history.reload());
      setConflict(true);
    }
  };
  const unseen = history.entries.filter(({ version }) => version > seenVersion);
  return (
    <ConfirmDialog
      title={t("revertTitle")}
      action={t(hasConflict ? "revertAnyway" : "revertConfirm")}
      variant={hasConflict ? "danger" : "primary"}
      busy={busy}
      onConfirm={() => run(revert)}
      onClose={onClose}
    >
      <Problems problems={problems} />
      {hasConflict && <Notice>{t("revertConflict")}</Notice>}
      {unseen.map((other) => (
        <div key={keyOf(other)} className="space-y-1.5 rounded-md border p-3">
          <h3 className="font-medium">{headingOf(other)}</h3>
          <Changes changes={other.changes} kind={kindOf(other)} model={model} models={history.models} />
        </div>
      ))}
      <p>{t(isNoticed(entry) ? "revertToNoticed" : "revertBody", { moment: useMomentText()(entry.at) })}</p>
      {history.entries.some(({ changes }) => changes._roles ?? changes._active) && (
        <p>{t("revertKeepsAccount")}</p>
      )}
      {isDirty && <p className="font-medium">{t("revertDiscards")}</p>}
    </ConfirmDialog>
  );
}
