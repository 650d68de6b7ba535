"use client";

import clsx from "clsx";
import { AlarmClock, RotateCw, Zap } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useTransition } from "react";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import type { RunView } from "@/lib/workflows/automations/runs";
import { recordAddress } from "../addresses";
import { useApi } from "../api";
import { Moment } from "../moment";
import { refusalToast } from "../refusal-toast";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { toast } from "../ui/toast";

const STATE_COLORS = { done: "green", failed: "red", retried: "gray" };
const SHOWN_RECORDS = 3;

function RetryButton({ run: { id, label } }: { run: RunView }): ReactNode {
  const t = useTranslations("workflow.runs");
  const api = useApi();
  const router = useRouter();
  const [isBusy, startTransition] = useTransition();
  const retry = (): void =>
    startTransition(async () => {
      await api("POST", `runs/${id}/retry`).then(() => toast(t("retriedToast", { label })), refusalToast);
      startTransition(() => router.refresh());
    });
  return (
    <Button
      variant="ghost"
      icon={RotateCw}
      busy={isBusy}
      aria-label={t("retryRun", { label })}
      title={t("retry")}
      className="w-8 px-0!"
      onClick={retry}
    />
  );
}

export function RunRow({ run, model }: { run: RunView; model?: ModelSummary }): ReactNode {
  const t = useTranslations("workflow.runs");
  const { label, trigger, state, count, error } = run;
  const records = run.records.slice(0, SHOWN_RECORDS);
  // Any other run failed together with its save, so there is nothing to run again.
  const isScheduled = trigger === "at" || trigger === "every";
  const Icon = isScheduled ? AlarmClock : Zap;
  return (
    <li className="flex items-start gap-3 py-2.5 ps-4 pe-2">
      <Icon className="mt-0.5 text-muted" />
      <div className="min-w-0 flex-1 space-y-0.5">
        <p className="flex flex-wrap gap-x-2">
          <bdi className="font-medium wrap-anywhere">{label}</bdi>
          {model && (
            <a href={`/settings/models/${model.key}/automations`} className="text-muted hover:underline">
              <bdi>{model.label}</bdi>
            </a>
          )}
        </p>
        <p className="flex flex-wrap gap-x-3 text-xs/6 text-muted">
          <Moment at={run.at} />
          <span>{t(`triggers.${trigger}`)}</span>
          {records.map((record) => (
            <a key={record.id} href={recordAddress(record)} className="link max-w-full truncate">
              <bdi>{record.title}</bdi>
            </a>
          ))}
          {count > records.length && (
            <span>{t(records.length > 0 ? "more" : "count", { count: count - records.length })}</span>
          )}
        </p>
        {error && (
          <p className={clsx("text-xs wrap-anywhere", state === "failed" && "text-danger")}>{error}</p>
        )}
      </div>
      <Badge color={STATE_COLORS[state]}>{t(`states.${state}`)}</Badge>
      <div className="-my-1.5 w-8 shrink-0">
        {state === "failed" && isScheduled && <RetryButton run={run} />}
      </div>
    </li>
  );
}
