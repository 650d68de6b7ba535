"use client";

import { ChevronDown, CopyCheck, X } from "lucide-react";
import { useFormatter, useTranslations } from "next-intl";
import { type ReactNode, useRef, useState } from "react";
import { fieldTypes } from "@/lib/fields";
import { limits } from "@/lib/limits";
import type { ModelView } from "@/lib/records/describe/model-view";
import { canCompare } from "@/lib/records/merge/comparable";
import { withParameters } from "../addresses";
import { Problems } from "../problems";
import { ScreenHeader } from "../shell/screen-header";
import { Button } from "../ui/button";
import { CheckboxRow } from "../ui/controls";
import { EmptyState } from "../ui/empty-state";
import { ForwardPager } from "../ui/forward-pager";
import { Popover } from "../ui/popover";
import { ProgressBar } from "../ui/progress-bar";
import { DuplicateGroups } from "./duplicate-groups";
import MergeDialog from "./merge-dialog";
import { mayMerge } from "./offered";
import { type DuplicateSearch, type Group, useDuplicates } from "./use-duplicates";

function Criteria({ model, search }: { model: ModelView; search: DuplicateSearch }): ReactNode {
  const t = useTranslations("duplicates");
  const format = useFormatter();
  const { query, update, page, isLoading } = search;
  const { by } = query;
  const fields = model.fields.filter(({ valueType }) => {
    const { kind } = fieldTypes[valueType];
    return kind && canCompare(kind);
  });
  const labels = fields.flatMap(({ key, label }) => (by.includes(key) ? label : []));
  return (
    <div className="flex shrink-0 flex-wrap items-center gap-x-4 gap-y-1 border-b px-4 py-2">
      <Popover
        label={t("fields")}
        trigger={
          <Button className="max-w-full">
            <span className="truncate">
              {labels.length > 0 ? t("by", { fields: format.list(labels) }) : t("byTitle")}
            </span>
            <ChevronDown className="text-muted" />
          </Button>
        }
      >
        <div className="p-3">
          <p className="mb-1 text-xs text-muted">{t("fieldsHint")}</p>
          {fields.map(({ key, label }) => (
            <CheckboxRow
              key={key}
              checked={by.includes(key)}
              disabled={!by.includes(key) && by.length >= limits.comparedFields}
              onChange={({ target }) =>
                update({ by: target.checked ? [...by, key] : by.filter((one) => one !== key) })
              }
            >
              {label}
            </CheckboxRow>
          ))}
        </div>
      </Popover>
      <CheckboxRow checked={query.similar} onChange={({ target }) => update({ similar: target.checked })}>
        {t("similar")}
      </CheckboxRow>
      {(query.filter ?? query.search) !== null && (
        <Button variant="soft" onClick={() => update({ filter: null, search: null })}>
          {t("filtered")}
          <X role="img" aria-hidden={false} aria-label={t("unfilter")} />
        </Button>
      )}
      <span role="status" className="ms-auto text-muted">
        {isLoading ? t("searching") : page && t("total", { count: page.total })}
      </span>
    </div>
  );
}

export function DuplicatesScreen({ model }: { model: ModelView }): ReactNode {
  const t = useTranslations("duplicates");
  const search = useDuplicates(model);
  const { query, page, problems, isLoading } = search;
  const [opened, setOpened] = useState<Group>();
  const results = useRef<HTMLDivElement>(null);
  const list = withParameters(`/m/${model.key}`, { filter: query.filter, search: query.search });
  return (
    <>
      <ScreenHeader title={t("title")} model={model} parent={{ href: list, label: model.plural }} />
      <Criteria model={model} search={search} />
      <div
        ref={results}
        tabIndex={-1}
        aria-busy={isLoading}
        className="min-h-0 flex-1 overflow-y-auto outline-none"
      >
        {problems.length > 0 && (
          <div className="p-4">
            <Problems problems={problems} />
          </div>
        )}
        {page?.total === 0 && <EmptyState icon={CopyCheck} title={t("none")} body={t("noneHint")} />}
        {page && page.groups.length > 0 && (
          <DuplicateGroups {...page} label={model.label} onMerge={mayMerge(model) ? setOpened : undefined} />
        )}
      </div>
      <ForwardPager
        labels={{ pages: t("pages"), first: t("first"), next: t("next") }}
        cursor={query.cursor}
        next={page?.next ?? null}
        onTurn={(cursor) => search.update({ cursor })}
      />
      {/* Not before the first page, since the server cannot draw it. */}
      {isLoading && page && <ProgressBar />}
      {opened && (
        <MergeDialog
          model={model}
          records={opened.records}
          onClose={() => setOpened(undefined)}
          onUndone={search.reload}
          onMerged={(kept, from) => {
            setOpened(undefined);
            search.noteMerge(kept, from);
            // The button that opened the dialog has gone with its group.
            requestAnimationFrame(() => results.current?.focus());
          }}
        />
      )}
    </>
  );
}
