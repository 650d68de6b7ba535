"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { formatNumber } from "@/lib/i18n/numbers";
import { limits } from "@/lib/limits";
import type { WordedProblem } from "@/lib/problems";
import type { Imported } from "@/lib/transfer/import";
import { SetOffLine } from "../bulk/automation-choice";
import { useViewerLocale } from "../locale";
import { Problems, ProblemText } from "../problems";

const COUNTS = ["created", "updated", "unchanged"] as const;

export function Summary({ imported, dryRun }: { imported: Imported; dryRun: boolean }): ReactNode {
  const t = useTranslations("importing");
  const locale = useViewerLocale();
  const { skipped, ignoredRows, unreadSheets = [] } = imported;
  return (
    <>
      <dl className="grid grid-cols-3 divide-x rounded-lg border">
        {COUNTS.map((count) => (
          <div key={count} className="p-3">
            <dt className="text-xs text-muted">{t(`${dryRun ? "foreseen" : "counts"}.${count}`)}</dt>
            <dd className="text-xl font-semibold tabular-nums">
              {formatNumber(String(imported[count]), locale)}
            </dd>
          </div>
        ))}
      </dl>
      {dryRun && imported.automations !== undefined && <SetOffLine counts={imported} />}
      {imported.foreignRefs && (
        <p className="text-warning">{t("foreignRefs", { count: imported.foreignRefs })}</p>
      )}
      {skipped.length + ignoredRows.length + unreadSheets.length > 0 && (
        <section className="space-y-1">
          <h3 className="font-medium">{t("passedOver")}</h3>
          <ul className="space-y-1 wrap-anywhere text-muted">
            {unreadSheets.length > 0 && <li>{t("unreadSheets", { names: unreadSheets.join(", ") })}</li>}
            {skipped.map(({ column, heading, reason = "chosen" }) => (
              <li key={column}>
                {t(heading ? "namedColumn" : "bareColumn", { column, heading })} {t(`skipped.${reason}`)}
              </li>
            ))}
            {ignoredRows.length > 0 && (
              <li>{t("ignoredRows", { count: ignoredRows.length, rows: ignoredRows.join(", ") })}</li>
            )}
          </ul>
        </section>
      )}
    </>
  );
}

export function BadCells({ problems }: { problems: WordedProblem[] }): ReactNode {
  const t = useTranslations("importing");
  const placed = problems.filter(({ row }) => row !== undefined);
  return (
    <>
      <Problems problems={problems.filter(({ row }) => row === undefined)} />
      {placed.length > 0 && (
        <div className="overflow-hidden rounded-lg border">
          <table aria-label={t("problems")} className="w-full">
            <thead className="bg-panel text-muted">
              <tr className="*:h-9 *:px-3 *:font-medium">
                <th scope="col" className="w-16 text-end">
                  {t("row")}
                </th>
                <th scope="col" className="w-20 text-start">
                  {t("column")}
                </th>
                <th scope="col" className="text-start">
                  {t("problem")}
                </th>
              </tr>
            </thead>
            <tbody>
              {placed.map((problem, index) => (
                <tr key={index} className="border-t align-top *:px-3 *:py-2">
                  <td className="text-end tabular-nums">{problem.row}</td>
                  <td>{problem.column}</td>
                  <td className="wrap-anywhere">
                    <ProblemText problem={problem} />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      {problems.length >= limits.importProblems && (
        <p className="text-muted">{t("moreProblems", { count: problems.length })}</p>
      )}
    </>
  );
}
