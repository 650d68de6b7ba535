"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import type { WordedStep } from "@/lib/schema/word-step";
import { useApi } from "../api";
import { Problems } from "../problems";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { useAction } from "../use-action";
import { useSchemaChange } from "./use-schema-change";

interface PlanDialogProps {
  title: string;
  blueprint: unknown;
  /** Set when all that the blueprint does is remove one of these. */
  removes?: "field" | "model";
  onApplied(): void;
  onClose(): void;
}

/** Shows what a change would do, or what stands in its way, before it is applied. */
export function PlanDialog({ title, blueprint, removes, onApplied, onClose }: PlanDialogProps): ReactNode {
  const t = useTranslations("designer.plan");
  const api = useApi();
  const planning = useAction();
  const change = useSchemaChange();
  const [steps, setSteps] = useState<WordedStep[]>();
  const plan = useEffectEvent(() =>
    planning.run(async () =>
      setSteps((await api<{ steps: WordedStep[] }>("POST", "schema/apply?dryRun=true", blueprint)).steps),
    ),
  );
  useEffect(() => void plan(), []);

  const problems = [...planning.problems, ...change.problems];
  return (
    <ConfirmDialog
      title={title}
      action={t(removes ? "remove" : "apply")}
      variant={removes ? "danger" : "primary"}
      busy={change.busy}
      onConfirm={steps?.length ? () => change.apply(blueprint, onApplied) : undefined}
      onClose={onClose}
    >
      <Problems problems={problems} withPaths={!removes} />
      {!steps && problems.length === 0 && <p className="text-muted">{t("checking")}</p>}
      {steps?.length === 0 && <p>{t("nothing")}</p>}
      {steps && removes && <p>{t(removes, { count: steps[0]?.records ?? 0 })}</p>}
      {!removes && (
        <ul className="list-disc space-y-1 ps-4 empty:hidden">
          {steps?.map(({ message }, index) => (
            <li key={index}>{message}</li>
          ))}
        </ul>
      )}
    </ConfirmDialog>
  );
}
