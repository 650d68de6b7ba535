"use client";

import clsx from "clsx";
import { Database } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef } from "react";
import { groupBy } from "@/lib/group-by";
import type { WordedProblem } from "@/lib/problems";
import type { SurveyedTable } from "@/lib/schema/adopt/survey";
import { tablesAddress } from "../addresses";
import { Problems } from "../problems";
import { ScreenHeader } from "../shell/screen-header";
import { Trouble } from "../shell/trouble";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { AdoptionOutcome } from "./adoption-outcome";
import { AdoptionReview } from "./adoption-review";
import { IndexAdvice } from "./index-advice";
import { PrismaChooser } from "./prisma-chooser";
import { SchemaSection } from "./schema-section";
import { TickAll } from "./tick-all";
import { useAdoption } from "./use-adoption";

interface TablesScreenProps {
  /** The other server whose tables these are. */
  link?: string;
  links: string[];
  tables: SurveyedTable[];
  /** Why the tables could not be read. */
  problems: WordedProblem[];
}

function Sources({ link, links }: Pick<TablesScreenProps, "link" | "links">): ReactNode {
  const t = useTranslations("tables");
  return (
    <nav aria-label={t("sources")} className="flex gap-4 overflow-x-auto border-b">
      {[undefined, ...links].map((name) => (
        <a
          key={name ?? ""}
          href={tablesAddress(name)}
          aria-current={name === link ? "page" : undefined}
          className={clsx(
            "shrink-0 border-b-2 py-2 text-base font-medium -outline-offset-2",
            name === link ? "border-accent" : "border-transparent text-muted hover:text-ink",
          )}
        >
          {name ? t("link", { name }) : t("thisDatabase")}
        </a>
      ))}
    </nav>
  );
}

function NoTables({ link }: { link?: string }): ReactNode {
  const t = useTranslations("tables");
  const code = (name: ReactNode): ReactNode => (
    <code className="text-xs whitespace-nowrap text-ink">{name}</code>
  );
  return (
    <EmptyState
      icon={Database}
      title={t("empty")}
      body={link ? t("emptyLink") : t.rich("emptyBody", { code, variable: "FIELDHOUSE_LINK_<NAME>" })}
    />
  );
}

export function TablesScreen({ link, links, tables, problems }: TablesScreenProps): ReactNode {
  const t = useTranslations("tables");
  const pageName = useTranslations("settingsPages");
  const adoption = useAdoption(tables, link);
  const { ticked, busy, review, outcome } = adoption;
  const hasDue = tables.some(adoption.isDue);
  const statements = tables.flatMap(({ indexes }) => indexes.map(({ statement }) => statement));

  const scroller = useRef<HTMLDivElement>(null);
  useEffect(() => void scroller.current?.scrollTo({ top: 0 }), [outcome, adoption.problems]);

  return (
    <>
      <ScreenHeader title={pageName("tables")}>
        {(hasDue || ticked.length > 0) && (
          <Button variant="primary" busy={busy} disabled={ticked.length === 0} onClick={adoption.adopt}>
            {t("adopt", { count: ticked.length })}
          </Button>
        )}
      </ScreenHeader>
      <div ref={scroller} className="relative overflow-y-auto">
        <div className="mx-auto max-w-3xl space-y-4 p-4 md:p-8">
          {(links.length > 0 || link) && <Sources link={link} links={links} />}
          <Problems problems={adoption.problems} />
          {outcome && (
            <AdoptionOutcome key={outcome.change} outcome={outcome} onUndone={adoption.forgetOutcome} />
          )}
          {problems.length > 0 && <Trouble title={t("failed")} problems={problems} />}
          {problems.length === 0 &&
            (tables.length === 0 ? (
              <NoTables link={link} />
            ) : (
              <p className="text-muted">{t(link ? "aboutLink" : "about")}</p>
            ))}
          {tables.length > 0 && <PrismaChooser adoption={adoption} />}
          {hasDue && (
            <label className="ms-px flex w-fit cursor-pointer items-center gap-3 px-3 font-medium">
              <TickAll tables={tables} adoption={adoption} />
              {t("all")}
            </label>
          )}
          {[...groupBy(tables, ({ schema }) => schema)].map(([schema, members]) => (
            <SchemaSection key={schema} schema={schema} tables={members} adoption={adoption} />
          ))}
          {statements.length > 0 && <IndexAdvice statements={statements} />}
        </div>
      </div>
      {review && <AdoptionReview {...review} busy={busy} />}
    </>
  );
}
