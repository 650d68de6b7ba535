"use client";

import { Tabs } from "@base-ui/react/tabs";
import { Plus, Unlink } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useMemo, useState } from "react";
import type { RecordLink } from "@/lib/problems";
import type { ColumnLayout } from "@/lib/models/column-layout";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RelationView } from "@/lib/records/describe/relation-view";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { useApi } from "../../api";
import ReferenceInput from "../../fields/reference/reference-input";
import { isUnchosen, type Unchosen } from "../../fields/reference/unchosen";
import { arrangeColumns, toLayout } from "../../list/columns";
import { Pager } from "../../list/footer/pager";
import { RecordTable } from "../../list/layouts/table/record-table";
import { SearchBox } from "../../list/toolbar/search-box";
import { Problems, useWording } from "../../problems";
import { buttonStyle, IconButton } from "../../ui/button";
import { Labelled } from "../../ui/labelled";
import { useAction } from "../../use-action";
import { isFrozen } from "../state/allowed";
import { TabCount } from "./tab-count";
import { type Related, useRelated } from "./use-related";

interface TabProps {
  record: RecordData;
  relation: RelationView;
  mayLink: boolean;
  /** Links are saved as they are made, which may change the record's totals and its rows. */
  onLinked(): void;
}

function RelatedTable({
  related: { list, loaded },
  model,
  via,
  action,
}: {
  related: Related;
  model: ModelView;
  via: string;
  action?(record: RecordData): ReactNode;
}): ReactNode {
  const [layout, setLayout] = useState<ColumnLayout>({ columns: [] });
  const all = useMemo(
    () => arrangeColumns(model, layout).filter(({ field }) => field.key !== via),
    [model, layout, via],
  );
  return (
    <div className="relative overflow-x-auto">
      <RecordTable
        model={model}
        records={loaded?.page.items ?? []}
        columns={{ all, arrange: (columns) => setLayout(toLayout(columns)) }}
        sort={list.query.sort ?? model.list.sort}
        onSort={(sort) => list.update({ sort })}
        action={action}
      />
    </div>
  );
}

function RelatedTab({ record, relation, mayLink: mayEdit, onLinked }: TabProps): ReactNode {
  const t = useTranslations("related");
  const api = useApi();
  const word = useWording();
  const related = useRelated(record, relation);
  const linking = useAction();
  const [typing, setTyping] = useState<Unchosen<RecordLink | null> | null>(null);
  const { list, loaded, problems, reload } = related;
  const { key, target, via, isManyToMany, isSingle } = relation;
  const canAdd = relation.canAdd && !isFrozen(record, relation);
  const mayLink = mayEdit && canAdd;
  const path = `models/${record.model}`;
  const link = (verb: "add" | "remove", id: string): Promise<void> =>
    linking.run(async () => {
      await api("PATCH", `${recordPath(record)}?mostLinks=1`, { values: { [key]: { [verb]: [id] } } });
      reload();
      onLinked();
    });
  const unlink = (other: RecordData): ReactNode => (
    <IconButton
      icon={Unlink}
      label={t("unlink", { title: other.title })}
      onClick={() => link("remove", other.id)}
    />
  );
  const isEmpty = loaded?.page.items.length === 0;

  return (
    <div className="space-y-3">
      <div className="flex flex-wrap items-start justify-between gap-2">
        <SearchBox value={list.query.search ?? ""} onSearch={(search) => list.update({ search })} />
        {isManyToMany
          ? mayLink && (
              <Labelled label={t("link")} hidesLabel className="w-64 max-sm:w-full">
                {(control) => (
                  <ReferenceInput
                    control={control}
                    placeholder={t("link")}
                    value={typing}
                    picker={{
                      load: (search, cursor, signal) =>
                        api("POST", `${path}/choices/${key}`, { id: record.id, search, cursor }, signal),
                    }}
                    onChange={(other) => {
                      setTyping(isUnchosen(other) ? other : null);
                      if (other && !isUnchosen(other)) void link("add", other.id);
                    }}
                  />
                )}
              </Labelled>
            )
          : canAdd &&
            (isEmpty || !isSingle) && (
              <a
                href={`/m/${target.key}/new?${new URLSearchParams({ [via]: record.id })}`}
                className={buttonStyle()}
              >
                <Plus />
                {t("new")}
              </a>
            )}
      </div>
      <Problems problems={[...problems, ...linking.problems]} />
      {problems.length === 0 && (
        <div aria-busy={list.isLoading} className="overflow-hidden rounded-lg border">
          {!loaded || isEmpty ? (
            <p className="p-6 text-center text-muted">
              {loaded?.page.notice
                ? word(loaded.page.notice)
                : t(!loaded ? "loading" : list.query.search ? "noMatches" : "none")}
            </p>
          ) : (
            <>
              <RelatedTable
                related={related}
                model={loaded.model}
                via={via}
                action={isManyToMany && mayLink ? unlink : undefined}
              />
              <div className="-mt-px">
                <Pager page={loaded.page} list={list} />
              </div>
            </>
          )}
        </div>
      )}
    </div>
  );
}

export default function RelatedTabs({
  relations,
  ...props
}: Omit<TabProps, "relation"> & { relations: RelationView[] }): ReactNode {
  const t = useTranslations("related");
  return (
    <Tabs.Root defaultValue={relations[0]?.key}>
      <Tabs.List aria-label={t("title")} className="mb-3 flex gap-4 overflow-x-auto border-b">
        {relations.map(({ key, label }) => (
          <Tabs.Tab
            key={key}
            value={key}
            className="flex max-w-72 shrink-0 items-center gap-1.5 border-b-2 border-transparent py-2 text-base font-medium text-muted -outline-offset-2 hover:text-ink data-active:border-accent data-active:text-ink"
          >
            <span className="truncate">{label}</span>
            <TabCount record={props.record} relation={key} />
          </Tabs.Tab>
        ))}
      </Tabs.List>
      {relations.map((relation) => (
        // Enter in a search box here must not save the form around it.
        <Tabs.Panel
          key={relation.key}
          value={relation.key}
          onKeyDown={(event) =>
            event.key === "Enter" && event.target instanceof HTMLInputElement && event.preventDefault()
          }
        >
          <RelatedTab {...props} relation={relation} />
        </Tabs.Panel>
      ))}
    </Tabs.Root>
  );
}
