"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { CheckboxRow } from "../ui/controls";
import type { ReviewedPlan } from "./use-plan";

/** It stands above the plan, which it changes, and which can be longer than the dialog. */
export function ExactChoice({ plan }: { plan: ReviewedPlan }): ReactNode {
  const t = useTranslations("promotion");
  const { isExact, isApplying } = plan;
  return (
    <div className="border-b pb-3">
      <CheckboxRow
        checked={isExact}
        disabled={isApplying}
        onChange={({ target }) => plan.setExact(target.checked)}
      >
        {t("exact")}
      </CheckboxRow>
      <p className="ps-6 text-xs text-muted">{t("exactHelp")}</p>
    </div>
  );
}

/** What the site has and the file lacks. */
export function LeftAlone({ paths }: { paths: string[] }): ReactNode {
  const t = useTranslations("promotion");
  if (paths.length === 0) return null;
  return (
    <section className="space-y-1.5">
      <p className="text-muted">{t("left")}</p>
      <pre
        // It scrolls, so the keyboard must reach it.
        tabIndex={0}
        dir="ltr"
        className="max-h-40 overflow-y-auto rounded-md border px-2.5 py-1.5 font-mono text-xs leading-5 wrap-anywhere whitespace-pre-wrap"
      >
        {paths.join("\n")}
      </pre>
    </section>
  );
}
