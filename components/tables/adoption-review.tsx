"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { WordedStep } from "@/lib/schema/plan/word-step";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { type Adoption, isRemoval } from "./use-adoption";

/** Shows what adopting again would remove, and then all else that it would do. */
export function AdoptionReview({
  steps,
  busy,
  onConfirm,
  onClose,
}: NonNullable<Adoption["review"]> & { busy: boolean }): ReactNode {
  const t = useTranslations("tables.review");
  const added = steps.filter(({ action }) => action === "addModel").map(({ model }) => model);
  const others = steps.filter((step) => !isRemoval(step) && !(step.field && added.includes(step.model)));
  const list = (title: string, some: WordedStep[]): ReactNode =>
    some.length > 0 && (
      <div className="space-y-1">
        <p className="font-medium">{title}</p>
        <ul className="list-disc space-y-1 ps-4 marker:text-faint">
          {some.map((step, index) => (
            <li key={index}>{step.description}</li>
          ))}
        </ul>
      </div>
    );
  return (
    <ConfirmDialog
      title={t("title")}
      action={t("confirm")}
      variant="primary"
      busy={busy}
      onConfirm={onConfirm}
      onClose={onClose}
    >
      {list(t("removals"), steps.filter(isRemoval))}
      {list(t("others"), others)}
      <p className="text-muted">{t("untouched")}</p>
    </ConfirmDialog>
  );
}
