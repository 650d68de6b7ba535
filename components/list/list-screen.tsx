"use client";

import clsx from "clsx";
import { Blocks, Columns3, Inbox, Plus, SearchX, Upload } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, use, useEffect, useRef } from "react";
import type { Problem, WordedProblem } from "@/lib/problems";
import type { ModelView } from "@/lib/records/model-view";
import { AsOfButton } from "../history/as-of-button";
import { PastNotice } from "../history/past-notice";
import { useWording } from "../problems";
import { FrameContext } from "../shell/frame";
import { ScreenHeader } from "../shell/screen-header";
import { Trouble } from "../shell/trouble";
import { ReadOnlyBar } from "../tables/read-only-bar";
import { Button, buttonStyle } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Link, ProgressBar } from "../ui/link";
import { Popover } from "../ui/popover";
import { ExportMenu } from "./export-menu";
import { FilterBar } from "./filter-bar";
import { useRememberedAddress } from "./list-address";
import { ListContext } from "./list-context";
import type { ListData } from "./load-list";
import { Pager } from "./pager";
import { RecordTable } from "./record-table";
import { SearchBox } from "./search-box";
import { useColumns } from "./use-columns";
import { type ListQueryState, useListQuery } from "./use-list-query";

const TypeMenu = dynamic(() => import("./type-menu"));
const ColumnPicker = dynamic(() => import("./column-picker"), { loading: () => <div className="h-40" /> });

function NewLink({ model, children }: { model: ModelView; children: string }): ReactNode {
  const types = model.family.filter(({ actions }) => actions.includes("create"));
  if (types.length > 1) return <TypeMenu types={types} label={children} />;
  return types.map(({ key }) => (
    <Link key={key} href={`/m/${key}/new`} className={buttonStyle("primary")}>
      <Plus />
      {children}
    </Link>
  ));
}

/** Why there are no rows: a failed query, one that matches nothing, or no records at all. */
function NoRows({
  model,
  list,
  problems,
  notice,
}: {
  model: ModelView;
  list: ListQueryState;
  problems: WordedProblem[];
  notice?: Problem;
}): ReactNode {
  const word = useWording();
  const t = useTranslations("list");
  const { filter, search, cursor } = list.query;
  if (problems.length > 0) {
    const blamed = problems.map(({ path }) => path).filter(Boolean);
    return (
      <Trouble title={t("failed")} problems={problems} link={model.table?.link}>
        {blamed.length > 0 && (
          <Button onClick={() => list.update(Object.fromEntries(blamed.map((path) => [path, null])))}>
            {t("showWithout")}
          </Button>
        )}
      </Trouble>
    );
  }
  const mayAdd = model.family.some(({ actions }) => actions.includes("create"));
  if (notice) return <EmptyState icon={Inbox} title={t("notFilled")} body={word(notice)} />;
  if (filter || search || cursor) {
    return (
      <EmptyState icon={SearchX} title={t("noMatches")} body={t("noMatchesBody")}>
        <Button onClick={() => list.update({ filter: null, search: null })}>{t("showAll")}</Button>
      </EmptyState>
    );
  }
  if (list.query.asOf) return <EmptyState icon={Inbox} title={t("emptyThen")} body={t("emptyThenBody")} />;
  return (
    <EmptyState
      icon={Inbox}
      title={t("empty")}
      body={model.help ?? t(model.table?.readOnly ? "emptyReadOnly" : mayAdd ? "emptyBody" : "emptyForYou")}
    >
      <NewLink model={model}>{t("addFirst")}</NewLink>
    </EmptyState>
  );
}

export function ListScreen({
  model,
  page,
  problems,
  chips,
  layout,
  givenLayout,
  asOf,
  title = model.plural,
  tools,
  children,
}: ListData & { model: ModelView; title?: string; tools?: ReactNode; children?: ReactNode }): ReactNode {
  const t = useTranslations("list");
  const { isAdministrator } = use(FrameContext);
  const list = useListQuery();
  const columns = useColumns(model, { layout, givenLayout }, list);
  const { query, update, isLoading } = list;
  useRememberedAddress(model);

  const scroller = useRef<HTMLDivElement>(null);
  const firstId = page?.items[0]?.id;
  useEffect(() => void scroller.current?.scrollTo({ top: 0 }), [firstId]);

  return (
    <ListContext value={{ ...list, model, columns, page, asOf }}>
      <ScreenHeader title={title}>
        {isAdministrator && (
          <Link href={`/settings/models/${model.key}`} className={buttonStyle("ghost")}>
            <Blocks />
            <span className="max-sm:sr-only">{t("design")}</span>
          </Link>
        )}
        {model.actions.includes("import") && (
          <Link href={`/import/${model.key}`} className={buttonStyle("ghost")}>
            <Upload />
            <span className="max-sm:sr-only">{t("import")}</span>
          </Link>
        )}
        <NewLink model={model}>{t("new")}</NewLink>
      </ScreenHeader>
      <div className="flex shrink-0 flex-wrap items-center gap-2 border-b px-4 py-2">
        <SearchBox
          value={query.search ?? ""}
          onSearch={(search) => update({ search: search || null }, { replace: query.search !== null })}
        />
        <FilterBar model={model} chips={chips} onFilter={(filter) => update({ filter: filter || null })} />
        <div className="ms-auto flex gap-2">
          {tools}
          <AsOfButton hasPast={!model.table} asOf={asOf} onPick={(moment) => update({ asOf: moment })} />
          <Popover
            label={t("columns")}
            align="end"
            trigger={
              <Button variant="ghost" icon={Columns3}>
                <span className="max-sm:sr-only">{t("columns")}</span>
              </Button>
            }
          >
            <ColumnPicker {...columns} />
          </Popover>
          {model.actions.includes("export") && (
            <ExportMenu {...query} modelKey={model.key} columns={columns.all} asOf={asOf} />
          )}
        </div>
      </div>
      <ReadOnlyBar model={model} />
      {asOf && (
        <PastNotice asOf={asOf}>
          <button className="link underline" onClick={() => update({ asOf: null })}>
            {t("backToNow")}
          </button>
        </PastNotice>
      )}
      {children}
      <div
        ref={scroller}
        aria-busy={isLoading}
        className={clsx("flex-1 overflow-auto transition-opacity", isLoading && "opacity-60 delay-150")}
      >
        {page?.items.length ? (
          <RecordTable
            model={model}
            records={page.items}
            columns={columns}
            asOf={asOf}
            sort={query.sort ?? model.list.sort}
            onSort={(sort) => update({ sort: sort || null })}
          />
        ) : (
          <NoRows model={model} list={list} problems={problems} notice={page?.notice} />
        )}
      </div>
      {page && !page.notice && <Pager page={page} list={list} />}
      {isLoading && <ProgressBar />}
    </ListContext>
  );
}
