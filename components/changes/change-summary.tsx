"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { LoggedChange } from "@/lib/schema/log";
import type { WordedStep } from "@/lib/schema/plan/word-step";
import { Moment } from "../moment";
import { Badge } from "../ui/badge";

const STEPS_AT_FIRST = 3;

/** What one change did, who made it and when. */
export function ChangeSummary({ logged }: { logged: LoggedChange<WordedStep> }): ReactNode {
  const t = useTranslations("changes");
  const [showsAll, setShowsAll] = useState(false);
  const { change, at, by, steps, undoes, undoneBy } = logged;
  const isLong = steps.length > STEPS_AT_FIRST + 1;
  const shown = isLong && !showsAll ? steps.slice(0, STEPS_AT_FIRST) : steps;
  return (
    <div className="min-w-0 flex-1 space-y-1 wrap-anywhere">
      <div className="flex min-h-5 flex-wrap items-center gap-x-2.5 gap-y-0.5 text-xs text-muted">
        <span className="font-medium text-ink">{t("number", { change })}</span>{" "}
        <span>{by?.title ?? t("commandLine")}</span> <Moment at={at} />{" "}
        {undoes && <Badge color="blue">{t("undoes", { change: undoes })}</Badge>}{" "}
        {undoneBy && <Badge>{t("undoneBy", { change: undoneBy })}</Badge>}
      </div>
      {shown.map((step, index) => (
        <p key={index} className={clsx(undoneBy && "text-muted line-through decoration-faint")}>
          {step.description}
          {step.action === "convertField" && (
            <span className="text-muted">
              {t("outcome", { converted: step.converted ?? 0, lost: step.lost ?? 0 })}
            </span>
          )}
        </p>
      ))}
      {isLong && (
        <button
          type="button"
          aria-expanded={showsAll}
          className="link h-6 text-xs"
          onClick={() => setShowsAll(!showsAll)}
        >
          {showsAll ? t("showFewer") : t("showMore", { count: steps.length - shown.length })}
        </button>
      )}
    </div>
  );
}
