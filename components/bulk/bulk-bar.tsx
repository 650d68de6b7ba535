"use client";

import { Download, Merge, Pencil, Trash2, X } from "lucide-react";
import dynamic from "next/dynamic";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, startTransition, useState } from "react";
import { limits } from "@/lib/limits";
import type { ActionView } from "@/lib/records/describe/action-view";
import { ExportMenu } from "../list/toolbar/export-menu";
import { useList } from "../list/controller/list-context";
import type { Selection } from "../list/controller/use-selection";
import { mayMerge } from "../merge/offered";
import { Button, IconButton } from "../ui/button";
import { retryImport } from "../ui/retry-import";
import { offeredActions, offeredRuns } from "./offered";
import type { BulkDialogProps, BulkTargets } from "./use-bulk-change";

const EXAMPLES = 3;

const DIALOGS = {
  update: dynamic(() => retryImport(() => import("./edit-dialog"))),
  delete: dynamic(() => retryImport(() => import("./delete-dialog"))),
  merge: dynamic(() => retryImport(() => import("../merge/merge-selection"))),
};

const RunButtons = dynamic(() => retryImport(() => import("./run-buttons")), { loading: () => null });
const RunDialog = dynamic(() => retryImport(() => import("./run-dialog")));

type Change = keyof typeof DIALOGS | ActionView;

function ChangeDialog({ change, ...props }: BulkDialogProps & { change: Change }): ReactNode {
  if (typeof change !== "string") return <RunDialog action={change} {...props} />;
  const Dialog = DIALOGS[change];
  return <Dialog {...props} />;
}

/** The actions for the selected rows. `onLeft` is called when the bar disappears, so that the focus can be moved. */
export function BulkBar({ selection, onLeft }: { selection: Selection; onLeft(): void }): ReactNode {
  const t = useTranslations("bulk");
  const router = useRouter();
  const { model, query, update, page, asOf } = useList();
  // A dialog keeps the records that it was opened for, whatever the list behind it does.
  const [opened, setOpened] = useState<{ change: Change; targets: BulkTargets }>();
  const { ticked, count, isWholePage, hasOtherPages } = selection;
  const { ids, except } = ticked;
  const isAll = except?.length === 0;
  const records = ids && selection.records;
  const actions = offeredActions(model, asOf, records);
  const runs = offeredRuns(model, asOf, records);
  const isComparable = records && records.length > 1 && records.length <= limits.comparedRecords;
  const total = page?.count?.exact ? page.count.value : undefined;

  const open = (change: Change): void => {
    const request = ids
      ? { ids }
      : { filter: query.filter?.trim() || "true", search: query.search ?? undefined, except };
    const examples = selection.records.slice(0, EXAMPLES).map(({ id }) => id);
    startTransition(() => setOpened({ change, targets: { records, examples, request } }));
  };
  const clear = (): void => {
    selection.clear();
    onLeft();
  };
  const done = (): void => {
    setOpened(undefined);
    selection.clear();
    // The page that was shown may be no more.
    if ((isWholePage || except) && query.cursor) update({}, { replace: true });
    else router.refresh();
  };
  const summary = (): string => {
    if (isAll) return total ? t("allCounted", { count: total }) : t("all");
    return count ? t("ticked", { count }) : t("allExcept", { count: except?.length ?? 0 });
  };
  return (
    <>
      <span role="status" className="sr-only">
        {count !== 0 && summary()}
      </span>
      {count !== 0 && (
        <section
          aria-label={t("bar")}
          className="flex shrink-0 flex-wrap items-center gap-x-3 gap-y-1 border-t bg-accent-soft py-1.5 ps-2 pe-4"
        >
          <div className="flex flex-wrap items-center gap-x-1">
            <IconButton icon={X} label={t("clear")} aria-keyshortcuts="Escape" onClick={clear} />
            <span className="font-medium">{summary()}</span>
            {isWholePage && hasOtherPages && (
              <button
                className="link ms-2 min-h-6 text-start underline"
                onClick={isAll ? clear : selection.widen}
              >
                {isAll ? t("tickNone") : total ? t("tickAllCounted", { count: total }) : t("tickAll")}
              </button>
            )}
          </div>
          <div className="flex flex-wrap gap-2 max-sm:ps-2">
            {actions.includes("update") && (
              <Button icon={Pencil} aria-keyshortcuts="B" onClick={() => open("update")}>
                {t("edit")}
              </Button>
            )}
            {isComparable && !asOf && mayMerge(model) && (
              <Button icon={Merge} onClick={() => open("merge")}>
                {t("merge")}
              </Button>
            )}
            {actions.includes("export") && (
              <ExportMenu selection={selection} trigger={<Button icon={Download}>{t("export")}</Button>} />
            )}
            {actions.includes("delete") && (
              <Button
                icon={Trash2}
                aria-keyshortcuts="Delete"
                className="text-danger"
                onClick={() => open("delete")}
              >
                {t("delete")}
              </Button>
            )}
            {runs.length > 0 && <RunButtons actions={runs} summary={summary()} onChoose={open} />}
          </div>
        </section>
      )}
      {opened && (
        <ChangeDialog {...opened} model={model} onDone={done} onClose={() => setOpened(undefined)} />
      )}
    </>
  );
}
