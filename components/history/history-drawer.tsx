"use client";

import { Database, History, type LucideIcon, Pencil, Plus, RotateCcw, Trash2, Undo2 } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { HistoryEntry } from "@/lib/records/history";
import type { ModelView } from "@/lib/records/model-view";
import type { RecordData } from "@/lib/records/record";
import { recordAddress, recordPath } from "../addresses";
import { useApi } from "../api";
import { allows } from "../form/allowed";
import { Moment, useMomentText } from "../moment";
import { Problems } from "../problems";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { Dialog, DialogBody } from "../ui/dialog";
import { EmptyState } from "../ui/empty-state";
import { Notice } from "../ui/notice";
import { useAction } from "../use-action";
import { Changes } from "./changes";
import { useHistory } from "./use-history";

interface HistoryDrawerProps {
  model: ModelView;
  record: RecordData;
  /** Whether the form holds typing, which a revert would replace. */
  isDirty: boolean;
  onReverted(): void;
  onClose(): void;
}

const ICONS: Record<HistoryEntry["action"], LucideIcon> = {
  create: Plus,
  update: Pencil,
  revert: Undo2,
  delete: Trash2,
  restore: RotateCcw,
  found: Database,
  external: Database,
};

/** Such an entry's time is when Fieldhouse first saw the row so, and not when it became so. */
const isNoticed = ({ action }: HistoryEntry): boolean => action === "found" || action === "external";

function RevertDialog({
  entry,
  record,
  isDirty,
  onReverted,
  onClose,
}: HistoryDrawerProps & { entry: HistoryEntry }): ReactNode {
  const t = useTranslations("history");
  const api = useApi();
  const { busy, problems, run } = useAction();
  const revert = (): Promise<void> =>
    api("POST", `${recordPath(record)}/revert`, { version: entry.version }).then(onReverted);
  return (
    <ConfirmDialog
      title={t("revertTitle")}
      action={t("revertConfirm")}
      variant="primary"
      busy={busy}
      onConfirm={() => run(revert)}
      onClose={onClose}
    >
      <Problems problems={problems} />
      <p>{t(isNoticed(entry) ? "revertToNoticed" : "revertBody", { moment: useMomentText()(entry.at) })}</p>
      {isDirty && <p className="font-medium">{t("revertDiscards")}</p>}
    </ConfirmDialog>
  );
}

/** A record's versions as a timeline, newest first. */
export default function HistoryDrawer(props: HistoryDrawerProps): ReactNode {
  const { model, record, onClose } = props;
  const t = useTranslations("history");
  const { entries, models, busy, problems, loadMore } = useHistory(model, record);
  const [reverting, setReverting] = useState<HistoryEntry>();
  const mayRevert = allows(props, "update");
  return (
    <Dialog title={t("title", { title: record.title })} place="end" onClose={onClose}>
      <DialogBody>
        {model.table && <Notice tone="info">{t("onlyHere")}</Notice>}
        {entries.length === 0 && !loadMore && (
          <EmptyState icon={History} title={t("empty")} body={t("emptyBody")} />
        )}
        <ol>
          {entries.map((entry, index) => {
            const { version, action, at, by } = entry;
            const Icon = ICONS[action];
            return (
              <li key={version} className="group flex gap-3">
                <div className="flex flex-col items-center after:w-px after:flex-1 after:bg-line group-last:after:hidden">
                  <span className="grid size-7 place-items-center rounded-full border bg-panel text-muted">
                    <Icon className="size-3.5" />
                  </span>
                </div>
                <div className="min-w-0 flex-1 space-y-1.5 pb-5">
                  <div className="flex min-h-7 flex-wrap items-center gap-x-2">
                    <h3 className="font-medium">
                      {t(`actions.${action}`, { who: by?.title ?? t(by ? "somebody" : "nobody") })}
                    </h3>
                    <span className="text-xs text-muted">
                      {isNoticed(entry) && `${t("noticed")} `}
                      {action === "delete" || model.table ? (
                        <Moment at={at} />
                      ) : (
                        <a
                          href={`${recordAddress(record)}?asOf=${at}`}
                          title={t("view")}
                          className="rounded-xs hover:underline"
                        >
                          <Moment at={at} />
                        </a>
                      )}
                    </span>
                    {mayRevert && index > 0 && action !== "delete" && (
                      <button
                        type="button"
                        className="link min-h-6 text-xs @sm:ms-auto"
                        onClick={() => setReverting(entry)}
                      >
                        {t("revert")}
                      </button>
                    )}
                  </div>
                  <Changes entry={entry} models={models} />
                </div>
              </li>
            );
          })}
        </ol>
        <Problems problems={problems} />
        {loadMore &&
          (entries.length > 0 || problems.length > 0 ? (
            <Button busy={busy} onClick={loadMore}>
              {t(problems.length > 0 ? "retry" : "older")}
            </Button>
          ) : (
            <p className="text-muted">{t("loading")}</p>
          ))}
      </DialogBody>
      {reverting && <RevertDialog {...props} entry={reverting} onClose={() => setReverting(undefined)} />}
    </Dialog>
  );
}
