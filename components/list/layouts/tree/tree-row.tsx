"use client";

import { useDraggable, useDroppable } from "@dnd-kit/core";
import clsx from "clsx";
import { ChevronDown, ChevronRight, FolderInput, Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import { type KeyboardEvent, type MouseEvent, type ReactNode, useEffect, useEffectEvent, useId } from "react";
import { formatNumber } from "@/lib/i18n/numbers";
import { takesInput } from "../../../form/state/allowed";
import { useViewerLocale } from "../../../locale";
import { followLink } from "../../../ui/follow-link";
import { useList } from "../../controller/list-context";
import { openingAddress, RecordMarks } from "../shared/record-card";
import { RowFrame } from "./row-frame";
import { TreeValues } from "./tree-columns";
import { canHold, parentOf, type TreeNode, useTree } from "./tree-context";
import { treeKey } from "./tree-keys";

/** How long a drag rests on a closed record before that opens. */
const OPENS_AFTER_MS = 600;

const TOOL = "grid size-7 shrink-0 place-items-center rounded-md text-muted hover:bg-hover hover:text-ink";
const ON_HOVER = "group-focus-within:opacity-100! group-hover:opacity-100! pointer-fine:opacity-0";

interface TreeRowProps {
  node: TreeNode;
  /** Undefined until it is known. */
  childCount?: number;
  /** Whether it has children, or they could not be counted. */
  canOpen: boolean;
}

export function TreeRow({ node, childCount, canOpen }: TreeRowProps): ReactNode {
  const t = useTranslations("layouts.tree");
  const locale = useViewerLocale();
  const list = useList();
  const { field, moves, carried, ...tree } = useTree();
  const { record, path } = node;
  const { id, title } = record;
  const isOpen = canOpen && tree.isOpen(id);
  const canMove = moves.canMove(record, field);
  const isTarget = carried !== undefined && canHold(node, carried);
  // In a loop, a record is on the screen twice.
  const rowId = useId();
  const { setNodeRef: setDragged, listeners } = useDraggable({
    id: rowId,
    data: { record },
    disabled: !canMove,
  });
  const { setNodeRef: setTarget, isOver } = useDroppable({
    id: rowId,
    data: { record },
    disabled: !isTarget,
  });

  const open = useEffectEvent(() => tree.setOpen(id, true));
  useEffect(() => {
    if (!isOver || !canOpen) return;
    const timer = setTimeout(open, OPENS_AFTER_MS);
    return () => clearTimeout(timer);
  }, [isOver, canOpen]);

  const choose = (): void => {
    if (!carried) followLink(openingAddress(list, record));
    else if (isTarget) tree.drop(record);
    else if (carried.id === id) tree.carry(undefined);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const acts: Record<string, (() => void) | false> = {
      Enter: choose,
      O: choose,
      Space: carried ? choose : canMove && (() => tree.carry(record)),
      Inward: canOpen && !isOpen && (() => tree.setOpen(id, true)),
      Outward: isOpen && (() => tree.setOpen(id, false)),
    };
    const act = event.target === event.currentTarget && acts[treeKey(event) ?? ""];
    if (!act) return;
    event.preventDefault();
    act();
  };
  const onClick = ({ target }: MouseEvent): void => {
    if (!(target as Element).closest("a, button")) choose();
  };

  const parent = path.length === 0 ? parentOf(record, field) : null;
  const mayAdd = !list.asOf && list.model.actions.includes("create") && takesInput(field, undefined);
  return (
    <RowFrame
      ref={(element) => void [setDragged(element), setTarget(element)]}
      depth={path.length}
      aria-labelledby={rowId}
      aria-expanded={canOpen ? isOpen : undefined}
      aria-selected={list.panel.openId === id}
      aria-disabled={(carried && !isTarget) || undefined}
      className={clsx(
        "cursor-pointer touch-manipulation select-none aria-selected:bg-accent-soft",
        isOver && "bg-accent-soft outline-2 outline-accent",
        carried && !isTarget
          ? "cursor-not-allowed! opacity-50"
          : isTarget
            ? "hover:bg-accent-soft"
            : "hover:bg-panel",
      )}
      {...listeners}
      {...{ onKeyDown, onClick }}
    >
      {canOpen ? (
        <button
          type="button"
          tabIndex={-1}
          aria-label={t(isOpen ? "close" : "open", { title })}
          className={TOOL}
          onClick={() => tree.setOpen(id, !isOpen)}
        >
          {isOpen ? <ChevronDown /> : <ChevronRight className="rtl:rotate-180" />}
        </button>
      ) : (
        <span className="w-7 shrink-0" />
      )}
      <span className="ms-1 flex min-w-0 flex-1 items-center gap-2">
        <a
          id={rowId}
          href={openingAddress(list, record)}
          tabIndex={-1}
          draggable={false}
          className={clsx("truncate font-medium", carried && "pointer-events-none")}
        >
          <bdi>{title}</bdi>
        </a>
        <RecordMarks record={record} />
        {canOpen && Boolean(childCount) && (
          <span className="text-xs text-muted tabular-nums">{formatNumber(String(childCount), locale)}</span>
        )}
        {parent?.title && (
          <span className="truncate text-xs text-muted">{t("inParent", { title: parent.title })}</span>
        )}
      </span>
      <TreeValues record={record} />
      <span className={clsx("flex w-14 shrink-0 justify-end", carried ? "invisible" : ON_HOVER)}>
        {mayAdd && (
          <a
            href={`/m/${list.model.key}/new?${new URLSearchParams({ [field.key]: id })}`}
            tabIndex={-1}
            aria-label={t("add", { title })}
            title={t("add", { title })}
            className={TOOL}
          >
            <Plus />
          </a>
        )}
        {canMove && (
          <button
            type="button"
            tabIndex={-1}
            aria-label={t("move", { title })}
            title={t("move", { title })}
            className={TOOL}
            onClick={({ currentTarget }) => {
              currentTarget.closest<HTMLElement>("[role=treeitem]")?.focus();
              tree.carry(record);
            }}
          >
            <FolderInput className="rtl:-scale-x-100" />
          </button>
        )}
      </span>
    </RowFrame>
  );
}
