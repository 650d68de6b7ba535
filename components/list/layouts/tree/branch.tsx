"use client";

import { LoaderCircle } from "lucide-react";
import { useTranslations } from "next-intl";
import { Fragment, type ReactNode, useEffect, useMemo, useState } from "react";
import { quoteText } from "@/lib/formula/syntax";
import type { Reference } from "@/lib/problems";
import type { RecordData } from "@/lib/records/record";
import { useList } from "../../controller/list-context";
import { useSummary } from "../../controller/use-summary";
import { bothOf, type Subset, useSubset } from "../shared/use-subset";
import { RowFrame } from "./row-frame";
import { parentOf, useTree } from "./tree-context";
import { TreeRow } from "./tree-row";

const PAGE = 50;

/** By id. Null where the children could not be counted. */
type Counts = Record<string, number | null>;

/** Counts the children of one page of records, in one query. */
function ChildCounter({
  ids,
  onCounts,
}: {
  ids: string[];
  onCounts(change: (old: Counts) => Counts): void;
}): null {
  const { model, query, asOf, fetched } = useList();
  const { field, moves } = useTree();
  const listed = JSON.stringify(ids);
  const filter = bothOf(query.filter, `${field.key} in [${ids.map(quoteText).join(", ")}]`);
  const { summary, isLoading } = useSummary(
    { modelKey: model.key, filter, search: null, asOf, by: field.key, limit: String(PAGE) },
    { source: useMemo(() => [fetched, moves.writes], [fetched, moves.writes]) },
  );
  useEffect(() => {
    if (isLoading) return;
    const found = new Map(summary?.groups.map(({ value, count }) => [(value as Reference).id, count]));
    const counts = (JSON.parse(listed) as string[]).map((id) => [id, summary ? (found.get(id) ?? 0) : null]);
    onCounts((old) => ({ ...old, ...Object.fromEntries(counts) }));
  }, [listed, summary, isLoading, onCounts]);
  return null;
}

/** The last row of a branch that has more to read, or could not be read. */
function MoreRow({ subset, depth }: { subset: Subset; depth: number }): ReactNode {
  const t = useTranslations("layouts.tree");
  const [problem] = subset.problems;
  const isFirst = !subset.isLoaded && subset.records.length === 0;
  if (!problem && !subset.hasMore && !isFirst) return null;
  const loadMore = (row: HTMLElement): void => {
    // This row may be about to go, and the focus with it.
    (row.previousElementSibling as HTMLElement | null)?.focus();
    subset.loadMore();
  };
  return (
    <RowFrame
      depth={depth}
      className="cursor-pointer text-muted hover:bg-panel hover:text-ink"
      onClick={({ currentTarget }) => (isFirst && !problem ? undefined : loadMore(currentTarget))}
      onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.click()}
    >
      <span className="grid w-8 shrink-0 place-items-center">
        {subset.isLoading && <LoaderCircle className="animate-spin" />}
      </span>
      <span className="truncate">
        {problem ? t("retry", { reason: problem.message }) : t(isFirst ? "loading" : "more")}
      </span>
    </RowFrame>
  );
}

interface BranchProps {
  condition: string;
  /** The ids of the records above it, from the top. */
  path: string[];
}

/** The records at one place in the tree, a page at a time, each followed by its children while it is open. */
export function Branch({ condition, path }: BranchProps): ReactNode {
  const { field, moves, isFlat, isOpen } = useTree();
  const holds = (record: RecordData): boolean => parentOf(record, field)?.id === path.at(-1);
  const subset = useSubset(condition, {
    fields: [field.key],
    limit: PAGE,
    moves,
    holds: isFlat ? undefined : holds,
  });
  const [counts, setCounts] = useState<Counts>({});
  const records = subset.records.filter(({ id }) => !path.includes(id));
  const pages = Array.from({ length: isFlat ? 0 : Math.ceil(records.length / PAGE) }, (_, page) =>
    records.slice(page * PAGE, (page + 1) * PAGE).map(({ id }) => id),
  );
  const received = moves.since(moves.writes - 1).map((record) => parentOf(record, field)?.id);
  return (
    <>
      {pages.map((ids, page) => (
        <ChildCounter key={page} ids={ids} onCounts={setCounts} />
      ))}
      {records.map((record) => {
        const { id } = record;
        const count = Object.hasOwn(counts, id) ? counts[id] : undefined;
        // One that was left open is read at once, with no wait for its count.
        const canOpen = !isFlat && (count === undefined ? isOpen(id) : count !== 0 || received.includes(id));
        return (
          <Fragment key={id}>
            <TreeRow node={{ record, path }} childCount={count ?? undefined} canOpen={canOpen} />
            {canOpen && isOpen(id) && (
              <Branch condition={`${field.key} = ${quoteText(id)}`} path={[...path, id]} />
            )}
          </Fragment>
        );
      })}
      <MoreRow subset={subset} depth={path.length} />
    </>
  );
}
