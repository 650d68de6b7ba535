import { useTranslations } from "next-intl";
import { useEffect, useEffectEvent, useState } from "react";
import { stringifyJson } from "@/lib/json";
import type { WordedProblem } from "@/lib/problems";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { MergePreview, MergeResult } from "@/lib/records/merge";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../addresses";
import { problemsOf, useApi } from "../api";
import { askAfter } from "../ask-after";
import { refusalToast } from "../refusal-toast";
import { toast } from "../ui/toast";
import { useAction } from "../use-action";
import { type Difference, differencesOf, type Picks, valuesTaken } from "./comparison";

const PAUSE_MS = 150;

export interface MergeEvents {
  onMerged(kept: RecordData, from: string[]): void;
  onUndone(): void;
}

export interface Merge {
  records: RecordData[];
  kept: RecordData;
  differences: Difference[];
  /** Absent while it is being worked out, and if the merge would be refused. */
  preview?: MergePreview;
  problems: WordedProblem[];
  busy: boolean;
  keep(id: string): void;
  pick(key: string, id: string): void;
  leaveOut(id: string): void;
  send(): void;
}

/** Every choice is tried as a dry run, so a refusal shows before the user confirms. */
export function useMerge(model: ModelView, given: RecordData[], { onMerged, onUndone }: MergeEvents): Merge {
  const t = useTranslations("merging");
  const api = useApi();
  const sending = useAction();
  const [records, setRecords] = useState(given);
  const [keptId, setKeptId] = useState<string>();
  const [picks, setPicks] = useState<Picks>(new Map());
  const [trial, setTrial] = useState<{ of: string; preview?: MergePreview; problems: WordedProblem[] }>();

  const kept = (records.find(({ id }) => id === keptId) ??
    records.find(({ draft }) => !draft) ??
    records[0]) as RecordData;
  const differences = differencesOf(model, records, kept, picks);
  const path = `${recordPath(kept)}/merge`;
  const from = records.flatMap(({ id }) => (id === kept.id ? [] : id));
  const request = { from, values: valuesTaken(differences, kept) };
  const choice = stringifyJson([path, request]);

  // It is left to finish, since the next would be taken for the retry of one that was cut short.
  const tryOut = useEffectEvent(async (signal: AbortSignal) => {
    const outcome = await api<MergePreview>("POST", `${path}?dryRun=true`, request).then(
      (preview) => ({ preview, problems: [] }),
      (error: unknown) => ({ problems: problemsOf(error) }),
    );
    if (!signal.aborted) setTrial({ of: choice, ...outcome });
  });
  useEffect(() => askAfter(PAUSE_MS, (signal) => tryOut(signal)), [choice]);

  const takeBack = (undo: string): Promise<void> =>
    api("POST", `models/${kept.model}/bulk/${undo}/undo`).then(() => {
      toast(t("undone"));
      onUndone();
    }, refusalToast);

  const merge = async (): Promise<void> => {
    const { record, undo } = await api<MergeResult>("POST", path, request);
    toast(t("done", { title: record.title }), { label: t("undo"), run: () => takeBack(undo) });
    onMerged(record, from);
  };
  const current = trial?.of === choice ? trial : undefined;
  return {
    ...{ records, kept, differences },
    preview: current?.preview,
    problems: sending.problems.length > 0 ? sending.problems : (current?.problems ?? []),
    busy: sending.busy,
    keep(id) {
      sending.clear();
      setKeptId(id);
    },
    pick(key, id) {
      sending.clear();
      setPicks(new Map(picks).set(key, id));
    },
    leaveOut(id) {
      sending.clear();
      setRecords(records.filter((record) => record.id !== id));
    },
    send: () => void (sending.busy || sending.run(merge)),
  };
}
