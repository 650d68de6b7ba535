"use client";

import { Database, History, type LucideIcon, Pencil, Plus, RotateCcw, Trash2, Undo2 } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { HistoryEntry } from "@/lib/records/history";
import { recordAddress } from "../addresses";
import { Moment } from "../moment";
import { Problems } from "../problems";
import { Button } from "../ui/button";
import { Dialog, DialogBody } from "../ui/dialog";
import { EmptyState } from "../ui/empty-state";
import { Notice } from "../ui/notice";
import { Changes } from "./changes";
import { isNoticed, keyOf, kindOf } from "./entries";
import { RevertDialog, type RevertProps } from "./revert-dialog";
import { useHistory } from "./use-history";

const ICONS: Record<HistoryEntry["action"], LucideIcon> = {
  create: Plus,
  update: Pencil,
  revert: Undo2,
  delete: Trash2,
  restore: RotateCcw,
  found: Database,
  external: Database,
};

/** A record's versions as a timeline, newest first. */
export default function HistoryDrawer(props: RevertProps): ReactNode {
  const { model, record, onClose } = props;
  const t = useTranslations("history");
  const history = useHistory(model, record);
  const { entries, models, busy, problems, loadMore } = history;
  const [reverting, setReverting] = useState<HistoryEntry>();
  return (
    <Dialog title={t("title", { title: record.title })} place="end" onClose={onClose}>
      <DialogBody>
        {model.table && <Notice tone="info">{t("onlyHere")}</Notice>}
        {entries.length === 0 && !loadMore && (
          <EmptyState icon={History} title={t("empty")} body={t("emptyBody")} />
        )}
        <ol>
          {entries.map((entry, index) => {
            const { action, at, by, changes, revertible } = entry;
            const Icon = ICONS[action];
            return (
              <li key={keyOf(entry)} className="group flex gap-3">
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
                    {revertible && index > 0 && (
                      <button
                        type="button"
                        className="link min-h-6 text-xs @sm:ms-auto"
                        onClick={() => setReverting(entry)}
                      >
                        {t("revert")}
                      </button>
                    )}
                  </div>
                  <Changes changes={changes} kind={kindOf(entry)} model={model} models={models} />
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
      {reverting && (
        <RevertDialog
          {...props}
          entry={reverting}
          history={history}
          onClose={() => setReverting(undefined)}
        />
      )}
    </Dialog>
  );
}
