"use client";

import { type CollisionDetection, DndContext, DragOverlay, pointerWithin } from "@dnd-kit/core";
import { useTranslations } from "next-intl";
import { type ReactNode, use, useId, useImperativeHandle, useRef, useState } from "react";
import type { LayoutOf } from "@/lib/models/layouts";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { RecordData } from "@/lib/records/record";
import { FrameContext } from "../../../shell/frame";
import { useList } from "../../controller/list-context";
import { NoRows } from "../../no-rows";
import type { LayoutProps } from "../layout";
import { UNSPOKEN, useDragSensors } from "../shared/dragging";
import { Scroller } from "../shared/scroller";
import { useMoves } from "../shared/use-moves";
import { Branch } from "./branch";
import { CarryBar, TOP } from "./carry-bar";
import { rootsOf } from "./roots";
import { TreeHeadings } from "./tree-columns";
import { parentOf, type Tree, TreeContext } from "./tree-context";
import { moveAmongRows, rowsIn } from "./tree-keys";
import { useOpenNodes } from "./use-open-nodes";

/** Rows that are scrolled out of sight lie behind the bar. */
const barFirst: CollisionDetection = (drag) => {
  const found = pointerWithin(drag);
  return found.some(({ id }) => id === TOP) ? [{ id: TOP }] : found;
};

/** Draws a list as a tree, whose branches are read when they are opened. */
export default function TreeLayout({ ref }: LayoutProps): ReactNode {
  const t = useTranslations("layouts.tree");
  const { isAdministrator } = use(FrameContext);
  const { model, layout, query, page, isLoading } = useList();
  const field = model.fields.find(({ key }) => key === (layout as LayoutOf<"tree">).by) as FieldView;
  const roots = rootsOf(model, field, query, isAdministrator);
  const moves = useMoves();
  const openNodes = useOpenNodes(model.key);
  const [carried, carry] = useState<RecordData>();
  const sensors = useDragSensors();
  const hintId = useId();

  const element = useRef<HTMLDivElement>(null);
  const visited = useRef<HTMLElement>(undefined);
  const focusRecords = (): void =>
    (visited.current?.isConnected ? visited.current : rowsIn(element.current)[0])?.focus();
  useImperativeHandle(ref, () => ({ focusRecords }));

  const drop: Tree["drop"] = (parent) => {
    carry(undefined);
    if (!carried || parentOf(carried, field)?.id === parent?.id) return;
    if (parent) openNodes.setOpen(parent.id, true);
    const { title } = carried;
    void moves.move(
      carried,
      { [field.key]: parent && { id: parent.id, model: parent.model, title: parent.title } },
      parent ? t("moved", { title, parent: parent.title }) : t("movedToTop", { title }),
    );
  };

  return (
    <TreeContext value={{ field, moves, carried, carry, drop, isFlat: roots === undefined, ...openNodes }}>
      <DndContext
        id={hintId}
        sensors={sensors}
        collisionDetection={barFirst}
        accessibility={UNSPOKEN}
        onDragStart={({ active }) => carry(active.data.current?.record)}
        onDragCancel={() => carry(undefined)}
        onDragEnd={({ over }) => (over ? drop(over.data.current?.record) : carry(undefined))}
      >
        <div className="relative flex min-h-0 flex-1 flex-col">
          {carried && <CarryBar record={carried} onLeft={focusRecords} />}
          <Scroller isLoading={isLoading} className="@container relative scroll-pt-9">
            {page?.items.length !== 0 && <TreeHeadings />}
            {page?.items.length === 0 ? (
              <NoRows />
            ) : (
              <div
                ref={element}
                role="tree"
                aria-label={model.plural}
                aria-describedby={hintId}
                // Tab stops at the tree, which hands the focus to the row that last had it.
                tabIndex={0}
                className="-outline-offset-2"
                onFocus={({ target, currentTarget, relatedTarget }) => {
                  visited.current = target.closest<HTMLElement>("[role=treeitem]") ?? visited.current;
                  if (target === currentTarget && !currentTarget.contains(relatedTarget)) focusRecords();
                }}
                onKeyDown={moveAmongRows}
              >
                <Branch condition={roots ?? "true"} path={[]} />
              </div>
            )}
          </Scroller>
        </div>
        <p id={hintId} hidden>
          {t("keys")}
        </p>
        <p role="status" className="sr-only">
          {carried && t("carrying", { title: carried.title })}
        </p>
        <DragOverlay dropAnimation={null} className="pointer-events-none flex items-center ps-10">
          {carried && (
            <bdi className="floating max-w-64 truncate px-3 py-1.5 font-medium">{carried.title}</bdi>
          )}
        </DragOverlay>
      </DndContext>
    </TreeContext>
  );
}
