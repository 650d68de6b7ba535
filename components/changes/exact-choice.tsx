"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { CheckboxRow } from "../ui/controls";
import type { ReviewedPlan } from "./use-plan";

/** What a file leaves alone, and the choice to remove that too. */
export function ExactChoice({ plan }: { plan: ReviewedPlan }): ReactNode {
  const t = useTranslations("promotion");
  const { left, isExact, isApplying } = plan;
  return (
    <>
      {left.length > 0 && (
        <section className="space-y-1.5">
          <p className="text-muted">{t("left")}</p>
          <pre
            // It scrolls, so the keyboard must reach it.
            tabIndex={0}
            dir="ltr"
            className="max-h-40 overflow-y-auto rounded-md border px-2.5 py-1.5 font-mono text-xs leading-5 wrap-anywhere whitespace-pre-wrap"
          >
            {left.join("\n")}
          </pre>
        </section>
      )}
      <div>
        <CheckboxRow
          checked={isExact}
          disabled={isApplying}
          onChange={({ target }) => plan.setExact(target.checked)}
        >
          {t("exact")}
        </CheckboxRow>
        <p className="ps-6 text-xs text-muted">{t("exactHelp")}</p>
      </div>
    </>
  );
}
