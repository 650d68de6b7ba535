"use client";

import { CircleCheck, Zap } from "lucide-react";
import { useTranslations } from "next-intl";
import { parseAsString, useQueryStates } from "nuqs";
import { type ReactNode, useTransition } from "react";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import type { RunList, RunQuery } from "@/lib/workflows/automations/runs";
import { ScreenHeader } from "../shell/screen-header";
import { buttonStyle } from "../ui/button";
import { Select } from "../ui/controls";
import { EmptyState } from "../ui/empty-state";
import { ForwardPager } from "../ui/forward-pager";
import { ProgressBar } from "../ui/progress-bar";
import { RunRow } from "./run-row";

const PARAMETERS = { state: parseAsString, cursor: parseAsString };

interface RunsScreenProps {
  list: RunList;
  /** What `list` answers. */
  query: RunQuery;
  models: ModelSummary[];
}

export function RunsScreen({ list, query, models }: RunsScreenProps): ReactNode {
  const t = useTranslations("workflow.runs");
  const title = useTranslations("settingsPages")("runs");
  const openModels = useTranslations("changes")("openModels");
  const [isLoading, startTransition] = useTransition();
  const [chosen, choose] = useQueryStates(PARAMETERS, { shallow: false, startTransition });
  return (
    <>
      <ScreenHeader title={title} />
      <div className="flex border-b px-4 py-2">
        <Select
          aria-label={t("filter")}
          className="w-40"
          value={chosen.state ?? ""}
          onChange={({ target }) => choose({ state: target.value || null, cursor: null })}
        >
          <option value="">{t("all")}</option>
          <option value="failed">{t("states.failed")}</option>
        </Select>
      </div>
      <section aria-label={title} tabIndex={0} className="relative flex-1 overflow-y-auto -outline-offset-2">
        <div className="mx-auto max-w-4xl p-4 md:p-8">
          {list.items.length > 0 ? (
            <ul className="divide-y rounded-lg border">
              {list.items.map((run) => (
                <RunRow key={run.id} run={run} model={models.find(({ key }) => key === run.model)} />
              ))}
            </ul>
          ) : query.state ? (
            <EmptyState icon={CircleCheck} title={t("noFailures")} body={t("noFailuresBody")} />
          ) : (
            <EmptyState icon={Zap} title={t("empty")} body={t("emptyBody")}>
              <a href="/settings/models" className={buttonStyle()}>
                {openModels}
              </a>
            </EmptyState>
          )}
        </div>
      </section>
      <ForwardPager
        labels={{ pages: t("pages"), first: t("firstPage"), next: t("nextPage") }}
        cursor={query.cursor?.toString() ?? null}
        next={list.next}
        onTurn={(to) => choose({ cursor: to }, { history: "push" })}
      />
      {isLoading && <ProgressBar />}
    </>
  );
}
