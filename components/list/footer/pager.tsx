"use client";

import { ChevronLeft, ChevronRight, ChevronsLeft, ChevronsRight } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { RecordList } from "@/lib/records/read";
import { IconButton } from "../../ui/button";
import { RecordCount } from "./record-count";
import type { ListQueryState } from "../controller/use-list-query";
import { type Turn, usePageTurns } from "../controller/use-page-turns";

interface PagerProps {
  page: RecordList;
  list: ListQueryState;
  /** The keys that turn its pages, on a screen that listens for them. */
  shortcuts?: Partial<Record<Turn, string>>;
  /** Further controls, before those of the pages. */
  children?: ReactNode;
}

export function Pager({ page, list, shortcuts, children }: PagerProps): ReactNode {
  const t = useTranslations("list");
  const { count, previous, next, last } = page;
  const turn = usePageTurns(page, list);
  const moves = [
    { name: "firstPage", icon: ChevronsLeft, isOpen: previous },
    { name: "previousPage", icon: ChevronLeft, isOpen: previous },
    { name: "nextPage", icon: ChevronRight, isOpen: next },
    { name: "lastPage", icon: ChevronsRight, isOpen: last },
  ] as const;
  return (
    <footer className="flex min-h-11.25 shrink-0 flex-wrap items-center gap-x-3 border-t px-4 text-muted">
      <span role="status">{count && <RecordCount count={count} />}</span>
      {count?.exact === false && (
        <button
          className="link"
          onClick={() => list.update({ count: "exact", cursor: list.query.cursor }, { replace: true })}
        >
          {t("countExactly")}
        </button>
      )}
      <div className="ms-auto -me-2 flex">{children}</div>
      {(previous || next) && (
        <nav aria-label={t("pages")} className="flex">
          {moves.map(({ name, icon, isOpen }) => (
            <IconButton
              key={name}
              icon={icon}
              label={t(name)}
              aria-keyshortcuts={shortcuts?.[name]}
              disabled={!isOpen}
              className="rtl:rotate-180"
              onClick={() => turn(name)}
            />
          ))}
        </nav>
      )}
    </footer>
  );
}
