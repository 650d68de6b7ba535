"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useImperativeHandle, useRef, useState } from "react";
import type { RecordData } from "@/lib/records/record";
import { BulkBar } from "../../../bulk/bulk-bar";
import { useBrowserValue } from "../../../ui/use-browser-value";
import { totalsOf } from "../../columns/totals";
import { ListContext, useList } from "../../controller/list-context";
import { useSelection } from "../../controller/use-selection";
import { NoRows } from "../../no-rows";
import type { LayoutHandle, LayoutProps } from "../layout";
import { useMoves } from "../shared/use-moves";
import { TableLayout } from "../table/table-layout";
import type { TableBody } from "../table/table-props";
import { GroupRows, MoreRow } from "./group-rows";
import { FiguresFailed, MoreButton } from "./more-button";
import { totalledColumns } from "./use-figures";
import { useGroupField } from "./use-group-field";
import { useGroups } from "./use-groups";

/** The filters of the folded groups. A tab remembers them, so that a return from a record finds them as they were. */
function useFolded(name: string): [folded: string[], toggle: (filter: string) => void] {
  const storageKey = `fieldhouse.folded.${name}`;
  const stored = useBrowserValue(() => sessionStorage.getItem(storageKey) ?? "[]", "[]");
  const [changed, setChanged] = useState<string[]>();
  const folded: string[] = changed ?? JSON.parse(stored);
  const toggle = (filter: string): void => {
    const next = folded.includes(filter) ? folded.filter((other) => other !== filter) : [...folded, filter];
    sessionStorage.setItem(storageKey, JSON.stringify(next));
    setChanged(next);
  };
  return [folded, toggle];
}

/** The plain table, given the rows of the unfolded groups as its page. */
export default function GroupedTable({ ref }: LayoutProps): ReactNode {
  const t = useTranslations("groups");
  const list = useList();
  const field = useGroupField();
  const totalled = totalledColumns(list.columns.all);
  const moves = useMoves();
  const read = useGroups(field, totalsOf(totalled), moves);
  const [folded, toggle] = useFolded(`${list.model.key}.${field.key}`);
  const groups = read.groups.map((group) => ({ ...group, isFolded: folded.includes(group.filter) }));
  const records: RecordData[] = groups.flatMap((group) => (group.isFolded ? [] : group.records));
  const goesOn = read.hasMore || groups.some(({ isFolded, hasMore }) => isFolded || hasMore);
  const page = list.page && { ...list.page, items: records, previous: null, next: goesOn ? "more" : null };
  const selection = useSelection(page, list.query);
  const table = useRef<LayoutHandle>(null);
  const focusRecords = (): void => table.current?.focusRecords();
  useImperativeHandle(ref, () => ({ focusRecords }));

  const more = (
    <MoreButton of={read} isEager>
      {t("moreGroups")}
    </MoreButton>
  );
  if (groups.length === 0) {
    return (
      <div aria-busy={!read.isLoaded} className="flex-1 overflow-auto">
        {read.isLoaded && !read.hasMore && read.problems.length === 0 ? <NoRows /> : more}
      </div>
    );
  }
  const body: TableBody = (rows, { fields, className }) => {
    const left = [...rows];
    return (
      <>
        {groups.map((group) => (
          <GroupRows
            key={group.filter}
            {...{ field, group, fields, totalled, className }}
            onToggle={() => toggle(group.filter)}
          >
            {left.splice(0, group.isFolded ? 0 : group.records.length)}
          </GroupRows>
        ))}
        {(read.hasMore || read.problems.length > 0) && (
          <tbody>
            <MoreRow columns={fields.length}>{more}</MoreRow>
          </tbody>
        )}
      </>
    );
  };
  return (
    <ListContext
      value={{
        ...list,
        page,
        records,
        selection,
        isLoading: !read.isLoaded,
        showSaved: moves.noteWrite,
      }}
    >
      <TableLayout ref={table} body={body} />
      <FiguresFailed problems={read.figureProblems} />
      <BulkBar selection={selection} onLeft={focusRecords} />
    </ListContext>
  );
}
