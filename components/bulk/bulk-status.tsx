"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef } from "react";
import type { WordedProblem } from "@/lib/problems";
import { useViewerLocale } from "../locale";
import { ProblemText, RecordLinks } from "../problems";
import { Notice } from "../ui/notice";
import { Progress } from "../ui/progress";
import type { BulkChange } from "./use-bulk-change";

function Fault({ problem }: { problem: WordedProblem }): ReactNode {
  const t = useTranslations("bulk");
  const { message, records = [] } = problem;
  const areNamed = message.includes(records.map(({ title }) => title).join(", "));
  if (areNamed) return <ProblemText problem={problem} />;
  return t.rich("fault", { message, links: () => <RecordLinks records={records} /> });
}

/** How far a change has come, or why it was refused and for which records. */
export function BulkStatus({
  change: { plan, progress, busy, problems },
}: {
  change: BulkChange;
}): ReactNode {
  const t = useTranslations("bulk");
  const { tag } = useViewerLocale();
  const notice = useRef<HTMLDivElement>(null);
  const isRefused = !busy && problems.length > 0;
  useEffect(() => void notice.current?.scrollIntoView({ block: "nearest" }), [isRefused]);

  if (progress !== undefined) {
    return (
      <div className="space-y-1">
        <Progress label={t("working")} value={progress || undefined} locale={tag} />
        <p className="text-xs text-muted">{t("goesOn")}</p>
      </div>
    );
  }
  if (!isRefused) return !plan && <p className="text-muted">{t("counting")}</p>;
  // Without a response, it is unknown whether the change was stored.
  const isCertain = plan && problems.every(({ code }) => code !== "internal" && code !== "not_signed_in");
  // A rule is reported at each of its fields.
  const faults = new Map(
    problems.map((problem) => [JSON.stringify([problem.message, problem.records]), problem]),
  );
  return (
    <div ref={notice}>
      <Notice>
        {isCertain && <p className="font-medium">{t("nothingChanged")}</p>}
        {[...faults].map(([key, problem]) => (
          <p key={key}>
            <Fault problem={problem} />
          </p>
        ))}
      </Notice>
    </div>
  );
}
