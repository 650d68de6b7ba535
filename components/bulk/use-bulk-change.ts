import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { useEffect, useEffectEvent, useRef, useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { Sample } from "@/lib/query/sample";
import type { SetOff } from "@/lib/records/automator";
import type { BulkResult } from "@/lib/records/bulk";
import type { Edit } from "@/lib/records/bulk/formulas";
import type { Targets } from "@/lib/records/bulk/targets";
import type { Consequence } from "@/lib/records/operations/delete";
import type { ActionView } from "@/lib/records/describe/action-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordData } from "@/lib/records/record";
import type { Availability } from "@/lib/workflows/actions/availability";
import type { BulkRun } from "@/lib/workflows/actions/bulk";
import { problemsOf, useApi } from "../api";
import { refusalToast } from "../refusal-toast";
import { toast } from "../ui/toast";
import { useAction } from "../use-action";
import { sendAsJob } from "./send-as-job";

/** More records than this are sent as a job, which has no time limit and shows its progress. */
export const MAX_AT_ONCE = 500;

export interface BulkTargets {
  /** The ticked rows. Absent for everything that matches. */
  records?: RecordData[];
  /** The ids of a few selected rows, on which a change can be shown. */
  examples: string[];
  request: Omit<Targets, "action">;
}

export interface BulkDialogProps {
  model: ModelView;
  targets: BulkTargets;
  onDone(): void;
  onClose(): void;
}

export interface Plan extends Partial<SetOff> {
  count: number;
  /** The selected records that an action is not available for, and the first of them. */
  skipped?: Sample;
  consequences?: Consequence[];
}

type Details = Edit | Pick<BulkRun, "input" | "skipUnavailable">;

export interface BulkChange {
  /** Absent until the records have been counted. */
  plan?: Plan;
  busy: boolean;
  /** From 0 to 1, while a job runs. */
  progress?: number;
  problems: WordedProblem[];
  /** Whether it sets off automations. */
  automations: boolean;
  setAutomations(areOn: boolean): void;
  send(details?: Details): void;
  /** The same, for a dialog that keeps track by itself. It throws a refusal. */
  attempt(details: Details): Promise<void>;
}

const queryFor = (automations: boolean, separator: string): string =>
  automations ? "" : `${separator}automations=false`;

/** Counts first, then changes. A job that outlasts its dialog still ends in a toast. */
export function useBulkChange(
  action: "update" | "delete" | ActionView,
  { model, targets, onDone }: BulkDialogProps,
): BulkChange {
  const t = useTranslations("bulk");
  const api = useApi();
  const router = useRouter();
  const path = `models/${model.key}/bulk`;
  const planning = useAction();
  const sending = useAction();
  const { ids } = targets.request;
  const [plan, setPlan] = useState<Plan | undefined>(
    action === "update" && ids ? { count: ids.length } : undefined,
  );
  const [progress, setProgress] = useState<number>();
  const [automations, setAutomations] = useState(true);
  const isOpen = useRef(true);

  const count = async (areOn: boolean): Promise<Plan> => {
    if (typeof action === "string") {
      return api("POST", `${path}?dryRun=true${queryFor(areOn, "&")}`, { action, ...targets.request });
    }
    const address = `models/${model.key}/actions/${action.key}/availability`;
    const found = await api<Availability>("POST", address, targets.request);
    return {
      count: found.available,
      skipped: { count: found.count - found.available, records: found.unavailable },
    };
  };
  const makePlan = (areOn = automations): Promise<void> => planning.run(() => count(areOn).then(setPlan));
  const start = useEffectEvent(() => plan ?? makePlan());
  useEffect(() => {
    void start();
    isOpen.current = true;
    return () => void (isOpen.current = false);
  }, []);

  const takeBack = (undo: string): Promise<void> =>
    api("POST", `${path}/${encodeURIComponent(undo)}/undo`).then(() => {
      toast(t("undone"));
      router.refresh();
    }, refusalToast);

  const change = async (details?: Details): Promise<void> => {
    const verb = typeof action === "string" ? { action } : { action: "run" as const, key: action.key };
    const request = { ...verb, ...targets.request, maxCount: plan?.count, ...details };
    const address = path + queryFor(automations, "?");
    try {
      const { count: changed, undo } =
        (plan?.count ?? 0) > MAX_AT_ONCE
          ? await sendAsJob(api, address, request, setProgress, t("jobFailed"))
          : await api<BulkResult>("POST", address, request);
      const title =
        typeof action === "string"
          ? t(action === "update" ? "edited" : "deleted", { count: changed })
          : t("ran", { action: action.label, count: changed });
      toast(title, undo ? { label: t("undo"), run: () => takeBack(undo) } : undefined);
      if (isOpen.current) onDone();
      else router.refresh();
    } catch (error) {
      if (!isOpen.current) return refusalToast(error);
      // The records may have moved on since they were counted.
      const isOutdated = problemsOf(error).some(({ code }) => code === "bulk_more_match");
      if (isOutdated || verb.action === "run") await makePlan();
      throw error;
    } finally {
      setProgress(undefined);
    }
  };
  return {
    plan,
    progress,
    automations,
    setAutomations(areOn) {
      setAutomations(areOn);
      // An automation may be what refused the delete's dry run.
      if (action === "delete") void makePlan(areOn);
    },
    busy: sending.busy,
    problems: [...planning.problems, ...sending.problems],
    send: (details) => void sending.run(() => change(details)),
    attempt: change,
  };
}
