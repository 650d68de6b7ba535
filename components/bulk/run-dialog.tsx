"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ActionView } from "@/lib/records/describe/action-view";
import ActionDialog from "../actions/action-dialog";
import { RecordLinks } from "../problems";
import { BulkAutomations } from "./bulk-automations";
import { BulkStatus } from "./bulk-status";
import { type BulkDialogProps, type Plan, useBulkChange } from "./use-bulk-change";

function Reach({ plan: { count, skipped } }: { plan: Plan }): ReactNode {
  const t = useTranslations("bulk");
  if (!skipped?.count) return <p className="text-muted">{t("runsOnAll", { count })}</p>;
  if (count === 0) return <p>{t("runsOnNone")}</p>;
  const { records } = skipped;
  return (
    <div className="space-y-1 rounded-lg bg-warning-soft px-3 py-2">
      <p className="font-medium">{t("runsOnSome", { count, total: count + skipped.count })}</p>
      <p>
        {t.rich("leftOut", {
          more: skipped.count - records.length,
          links: () => <RecordLinks records={records} />,
        })}
      </p>
    </div>
  );
}

/** Says how many of the selected records an action is available for, and runs it on those. */
export default function RunDialog({ action, ...props }: BulkDialogProps & { action: ActionView }): ReactNode {
  const t = useTranslations("bulk");
  const change = useBulkChange(action, props);
  const { plan } = change;
  return (
    <ActionDialog
      modelKey={props.model.key}
      action={action}
      submitLabel={plan?.count ? t("runOn", { count: plan.count }) : undefined}
      disabled={!plan?.count}
      showProblems={(problems) => (
        <BulkStatus change={{ ...change, problems: [...change.problems, ...problems] }} />
      )}
      onRun={(input) => change.attempt({ input, skipUnavailable: Boolean(plan?.skipped?.count) })}
      onClose={props.onClose}
    >
      {plan && <Reach plan={plan} />}
      <BulkAutomations
        model={props.model}
        targets={props.targets}
        change={change}
        tried={action.ask.length > 0 ? undefined : { action: "run", key: action.key, skipUnavailable: true }}
      />
    </ActionDialog>
  );
}
