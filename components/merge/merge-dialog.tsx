"use client";

import { Merge as MergeIcon } from "lucide-react";
import { useFormatter, useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../addresses";
import { useApi } from "../api";
import { Problems, ProblemText } from "../problems";
import { Button } from "../ui/button";
import { Dialog, DialogBody, DialogFooter } from "../ui/dialog";
import { Notice } from "../ui/notice";
import { useAction } from "../use-action";
import { SideBySide } from "./side-by-side";
import { type Merge, type MergeEvents, useMerge } from "./use-merge";

const SHOWN_LINKS = 20;

interface MergeDialogProps extends MergeEvents {
  model: ModelView;
  records: Pick<RecordData, "model" | "id">[];
  onClose(): void;
}

/** What will move, or why nothing can. */
function Outcome({ merge, onKeep }: { merge: Merge; onKeep(id: string): void }): ReactNode {
  const t = useTranslations("merging");
  const format = useFormatter();
  const { preview, problems } = merge;
  if (problems.length > 0) {
    return (
      <Notice>
        {problems.map((problem, index) => (
          <p key={index}>
            <ProblemText problem={problem} />
          </p>
        ))}
        {problems
          .find(({ keepInstead }) => keepInstead)
          ?.keepInstead?.map(({ id, title }) => (
            <Button key={id} className="me-2 max-w-full" onClick={() => onKeep(id)}>
              <span className="truncate">{t("keepInstead", { title })}</span>
            </Button>
          ))}
      </Notice>
    );
  }
  const moves = [
    ...(preview?.moves ?? []),
    { model: "", label: t("comments"), count: preview?.comments ?? 0 },
  ];
  const shown = moves.filter(({ count }) => count > 0);
  return (
    <div role="status" aria-busy={!preview} className="flex min-h-6 flex-wrap items-center gap-x-2 gap-y-1">
      <span className="text-muted">
        {t(!preview ? "checking" : shown.length > 0 ? "moves" : "nothingMoves")}
      </span>
      {shown.map(({ model, label, count }) => (
        <span key={model} className="rounded-md border px-2">
          <bdi>{label}</bdi> <span className="font-medium tabular-nums">{format.number(count)}</span>
        </span>
      ))}
    </div>
  );
}

function MergeForm({
  model,
  records,
  onClose,
  ...events
}: MergeDialogProps & { records: RecordData[] }): ReactNode {
  const t = useTranslations();
  const merge = useMerge(model, records, events);
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => form.current?.querySelector<HTMLElement>("input:checked")?.focus(), [merge.records]);
  const keepInstead = (id: string): void => {
    merge.keep(id);
    // The button that was pressed goes with the refusal.
    form.current?.querySelector<HTMLElement>("[type=submit]")?.focus();
  };
  return (
    <form
      ref={form}
      className="flex min-h-0 flex-1 flex-col"
      onSubmit={(event) => {
        event.preventDefault();
        merge.send();
      }}
    >
      <DialogBody>
        <SideBySide merge={merge} />
      </DialogBody>
      <div className="max-h-[40dvh] shrink-0 overflow-y-auto px-5 pb-3">
        <Outcome merge={merge} onKeep={keepInstead} />
      </div>
      <DialogFooter>
        <Button onClick={onClose}>{t("common.cancel")}</Button>
        <Button type="submit" variant="primary" icon={MergeIcon} busy={merge.busy}>
          {t("merging.confirm", { count: merge.records.length })}
        </Button>
      </DialogFooter>
    </form>
  );
}

/** It reads the records afresh, since a list has only some of their values. */
export default function MergeDialog(props: MergeDialogProps): ReactNode {
  const t = useTranslations("merging");
  const api = useApi();
  const loading = useAction();
  const [records, setRecords] = useState<RecordData[]>();
  const load = useEffectEvent(() =>
    loading.run(async () => {
      const paths = props.records.map((record) => `${recordPath(record)}?mostLinks=${SHOWN_LINKS}`);
      const read = await Promise.all(paths.map((path) => api<RecordData>("GET", path)));
      setRecords(read.sort((a, b) => Number(a.id) - Number(b.id)));
    }),
  );
  useEffect(() => void load(), []);
  return (
    <Dialog title={t("title")} place="wide" onClose={props.onClose}>
      {records ? (
        <MergeForm {...props} records={records} />
      ) : (
        <DialogBody>
          <div aria-busy={loading.problems.length === 0} className="min-h-40">
            <Problems problems={loading.problems} />
          </div>
        </DialogBody>
      )}
    </Dialog>
  );
}
