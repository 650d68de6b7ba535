"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { groupBy } from "@/lib/group-by";
import type { AdoptedTable } from "@/lib/schema/adopt/outcome";
import type { WordedStep } from "@/lib/schema/plan/word-step";
import { Button } from "../ui/button";
import { Dialog, DialogBody, DialogFooter } from "../ui/dialog";
import { SkippedTables } from "./skipped-tables";
import type { Adoption } from "./use-adoption";

const isRemoval = ({ action }: WordedStep): boolean => action === "removeField" || action === "removeModel";

function Part({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section aria-label={title} className="space-y-1.5">
      <h3 className="font-semibold">{title}</h3>
      {children}
    </section>
  );
}

function Steps({ title, steps }: { title: string; steps: WordedStep[] }): ReactNode {
  return (
    steps.length > 0 && (
      <Part title={title}>
        <ul className="list-disc space-y-1 ps-4 marker:text-faint">
          {steps.map((step, index) => (
            <li key={index}>{step.description}</li>
          ))}
        </ul>
      </Part>
    )
  );
}

function NewModel({
  model: { label, table, group, titleFields, navigation },
}: {
  model: AdoptedTable;
}): ReactNode {
  const t = useTranslations("tables.review");
  const facts = [
    titleFields.length > 0 && t("titledBy", { fields: titleFields.join(", ") }),
    navigation ? group && t("inGroup", { group }) : t("notInNavigation"),
  ];
  return (
    <li className="px-3 py-1.5">
      <div className="flex flex-wrap items-baseline justify-between gap-x-3">
        <bdi className="font-medium">{label}</bdi> <bdi className="font-mono text-xs text-muted">{table}</bdi>
      </div>
      <p className="text-xs text-muted">{facts.filter(Boolean).join(" · ")}</p>
    </li>
  );
}

/** Shows what adopting would remove, what it leaves out, and what it has guessed. */
export function AdoptionReview({
  plan: { steps, guesses, secrets, skipped },
  busy,
  onConfirm,
  onClose,
}: NonNullable<Adoption["review"]> & { busy: boolean }): ReactNode {
  const t = useTranslations("tables.review");
  const tables = useTranslations("tables");
  const common = useTranslations("common");
  const added = guesses.filter(({ key }) =>
    steps.some(({ action, model }) => action === "addModel" && model === key),
  );
  const others = steps.filter((step) => !isRemoval(step) && !added.some(({ key }) => key === step.model));
  return (
    <Dialog title={t(added.length > 0 ? "adoptTitle" : "title")} place="end" onClose={onClose}>
      <DialogBody>
        <p className="text-muted">{t("untouched")}</p>
        <Steps title={t("removals")} steps={steps.filter(isRemoval)} />
        {secrets.length > 0 && (
          <Part title={t("secrets")}>
            <p className="text-muted">{t("secretsHelp")}</p>
            <ul className="space-y-1 rounded-lg border bg-panel px-3 py-2 font-mono text-xs">
              {[...groupBy(secrets, ({ table }) => table)].map(([table, columns]) => (
                <li key={table}>
                  <bdi>
                    <span className="text-muted">{`${table}:`}</span>{" "}
                    {columns.map(({ column }) => column).join(", ")}
                  </bdi>
                </li>
              ))}
            </ul>
          </Part>
        )}
        <SkippedTables summary={tables("willBeSkipped", { count: skipped.length })} tables={skipped} />
        {added.length > 0 && (
          <Part title={t("models")}>
            <ul className="divide-y rounded-lg border">
              {added.map((model) => (
                <NewModel key={model.key} model={model} />
              ))}
            </ul>
          </Part>
        )}
        <Steps title={t("others")} steps={others} />
      </DialogBody>
      <DialogFooter>
        <Button onClick={onClose}>{common("cancel")}</Button>
        {/* The second click of a double click on the page's button must not accept this unread. */}
        <Button variant="primary" busy={busy} onClick={({ detail }) => detail > 1 || onConfirm()}>
          {t(added.length > 0 ? "adopt" : "confirm")}
        </Button>
      </DialogFooter>
    </Dialog>
  );
}
