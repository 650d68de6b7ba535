"use client";

import { LoaderCircle, RotateCw } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { WordedStep } from "@/lib/schema/plan/word-step";
import { AmbiguityQuestion } from "../ambiguity-question";
import { ConversionProgress } from "../jobs/conversion-progress";
import { Problems } from "../problems";
import { Button, IconButton } from "../ui/button";
import { CheckboxRow } from "../ui/controls";
import { Dialog, DialogBody, DialogFooter } from "../ui/dialog";
import { ChangesInTheWay } from "./changes-in-the-way";
import { ExactChoice, LeftAlone } from "./exact-choice";
import { PlanSteps } from "./plan-steps";
import type { ChangeRequest } from "./requests";
import { usePlan } from "./use-plan";

interface PlanDialogProps {
  title: string;
  request: ChangeRequest;
  /** The answer to a dry run that has just been made. */
  steps?: WordedStep[];
  /** Set when all that the request does is remove one of these. */
  removes?: "field" | "model" | "column" | "table";
  /** For a hand-written blueprint, whose author needs to know where each problem is. */
  withPaths?: boolean;
  /** For a file that may describe the whole site. */
  offersExact?: boolean;
  onApplied(): void;
  onClose(): void;
}

/** Shows what a change would do, or what stands in its way, before it is applied. */
export function PlanDialog({
  title,
  request,
  steps: known,
  removes,
  withPaths,
  offersExact,
  onApplied,
  onClose,
}: PlanDialogProps): ReactNode {
  const t = useTranslations("changes.plan");
  const promotion = useTranslations("promotion");
  const common = useTranslations("common");
  const plan = usePlan(request, onApplied, known);
  const { steps, problems, lost, removesData, left, isChecking, isApplying } = plan;
  const isWithoutLeft = !offersExact || left.length === 0;
  const converts = steps?.some(({ action }) => action === "convertField");
  // A removal may come with other steps, such as taking the field out of a layout.
  const removal = steps?.find(({ action }) => action === "removeField" || action === "removeModel");
  const inTheWay = problems.flatMap(({ changes }) => changes ?? []);
  return (
    <Dialog title={title} onClose={isApplying ? undefined : onClose}>
      <DialogBody>
        {offersExact && <ExactChoice plan={plan} />}
        <Problems problems={problems} withPaths={withPaths} />
        {inTheWay.length > 0 && <ChangesInTheWay key={inTheWay.join()} numbers={inTheWay} />}
        {plan.questions.map((question) => (
          <AmbiguityQuestion
            key={question.ambiguity.kind}
            question={t("question", { example: question.ambiguity.example })}
            {...question}
            onAnswer={(locale) => plan.answer(question, locale)}
          />
        ))}
        {isChecking && !steps && (
          <p role="status" className="flex items-center gap-2 text-muted">
            <LoaderCircle className="animate-spin" />
            {t("checking")}
          </p>
        )}
        {steps?.length === 0 && isWithoutLeft && <p>{t("nothing")}</p>}
        {removal && removes && <p>{t(removes, { count: removal.records ?? 0 })}</p>}
        {removal && removes && <p className="text-muted">{t(`comesBack.${removes}`)}</p>}
        {steps && !removes && <PlanSteps steps={steps} />}
        {offersExact && <LeftAlone paths={plan.left} />}
      </DialogBody>
      <DialogFooter>
        {isApplying && converts ? (
          <ConversionProgress />
        ) : (
          (lost > 0 || removesData) && (
            <div className="w-full">
              <CheckboxRow
                checked={plan.acceptsLoss}
                onChange={({ target }) => plan.setAcceptsLoss(target.checked)}
              >
                {removesData ? promotion("acceptRemoval") : t("acceptLoss", { count: lost })}
              </CheckboxRow>
              <p className="ps-6 text-xs text-muted">{t("canBeUndone")}</p>
            </div>
          )
        )}
        {(lost > 0 || problems.length > 0) && !isApplying && (
          <IconButton
            icon={RotateCw}
            label={t("checkAgain")}
            aria-busy={isChecking}
            className={isChecking ? "-ms-2 me-auto *:animate-spin" : "-ms-2 me-auto"}
            onClick={plan.checkAgain}
          />
        )}
        <Button disabled={isApplying} onClick={onClose}>
          {common("cancel")}
        </Button>
        <Button
          variant={removes || removesData || lost > 0 ? "danger" : "primary"}
          busy={isApplying}
          disabled={!plan.apply}
          onClick={plan.apply}
        >
          {t(removes ? "remove" : "undoes" in request ? "undo" : "apply")}
        </Button>
      </DialogFooter>
    </Dialog>
  );
}
