"use client";

import { DndContext, DragOverlay, pointerWithin } from "@dnd-kit/core";
import clsx from "clsx";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useId, useImperativeHandle, useState } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { RecordData } from "@/lib/records/record";
import { retryImport } from "../../../ui/retry-import";
import { totalsOf } from "../../columns/totals";
import { useList } from "../../controller/list-context";
import { NoRows } from "../../no-rows";
import { useGroupField } from "../groups/use-group-field";
import { FiguresFailed, MoreButton } from "../groups/more-button";
import { totalledColumns } from "../groups/use-figures";
import { type ShownGroup, useGroups } from "../groups/use-groups";
import type { LayoutProps } from "../layout";
import { UNSPOKEN, useDragSensors } from "../shared/dragging";
import { RecordCard } from "../shared/record-card";
import { useMoves } from "../shared/use-moves";
import type { Board } from "./card";
import { Lane } from "./lane";
import { useBoardKeys } from "./use-board-keys";
import { useDrops } from "./use-drops";
import { useEdgeScroll } from "./use-edge-scroll";
import { useLanes } from "./use-lanes";

const DropDialog = dynamic(() => retryImport(() => import("./drop-dialog")), { loading: () => null });

/** Every option is a destination, also one whose lane has not been read yet. */
function destinations({ settings: { options } }: FieldView, lanes: ShownGroup[]): unknown[] {
  const values = lanes.map(({ value }) => value);
  return options ? [...values.filter((value) => value === null), ...options.map(({ key }) => key)] : values;
}

/** Draws a list as cards, in a lane for each value of a field. */
export default function BoardLayout({ ref }: LayoutProps): ReactNode {
  const t = useTranslations("board");
  const { columns, noteCurrent } = useList();
  const field = useGroupField();
  const totalled = totalledColumns(columns.all);
  // An amount of money says most, and the last of them is usually the grand total.
  const total =
    totalled.findLast((column) => column.field.settings.currency ?? column.field.currencyVaries) ??
    totalled[0];
  const moves = useMoves();
  const read = useGroups(field, totalsOf(total ? [total] : []), moves);
  const lanes = useLanes(field, read, moves);
  const drops = useDrops(field, read.setters, moves);
  const { scroller, focusRecords } = useBoardKeys(lanes, drops, noteCurrent);
  useImperativeHandle(ref, () => ({ focusRecords }));
  const [dragged, setDragged] = useState<RecordData>();
  useEdgeScroll(scroller.ref, dragged !== undefined);
  const sensors = useDragSensors();
  const hintId = useId();
  const board: Board = { field, drops, hintId, values: destinations(field, lanes) };

  if (read.isLoaded && lanes.length === 0 && !read.hasMore && read.problems.length === 0) {
    return (
      <div className="flex-1 overflow-auto">
        <NoRows />
      </div>
    );
  }
  const isBusy = !read.isLoaded;
  return (
    <DndContext
      id={hintId}
      sensors={sensors}
      collisionDetection={pointerWithin}
      autoScroll={false}
      accessibility={UNSPOKEN}
      onDragStart={({ active }) => setDragged(active.data.current?.record)}
      onDragCancel={() => setDragged(undefined)}
      onDragEnd={({ over }) => {
        setDragged(undefined);
        if (dragged) drops.drop(dragged, over?.data.current?.value);
      }}
    >
      <div
        {...scroller}
        role="region"
        aria-label={t("title", { field: field.label })}
        aria-busy={isBusy}
        // Lanes without cards hold nothing that takes the focus, and must still scroll by keyboard.
        tabIndex={0}
        className={clsx(
          "relative flex min-h-0 flex-1 scroll-px-3 gap-2.5 overflow-x-auto p-3 -outline-offset-2 transition-opacity",
          isBusy && "opacity-60 delay-150",
        )}
      >
        {lanes.map((lane) => (
          <Lane key={lane.filter} {...{ board, lane, total, dragged }} />
        ))}
        <div className="max-w-72 shrink-0 pt-1 empty:hidden">
          <MoreButton of={read} isEager>
            {t("moreLanes")}
          </MoreButton>
        </div>
      </div>
      <p id={hintId} hidden>
        {t("keys")}
      </p>
      <FiguresFailed problems={read.figureProblems} />
      <DragOverlay dropAnimation={null} className="cursor-grabbing">
        {dragged && <RecordCard inert record={dragged} className="shadow-float" />}
      </DragOverlay>
      {drops.question && <DropDialog {...drops.question} />}
    </DndContext>
  );
}
