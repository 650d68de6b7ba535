"use client";

import { useDroppable } from "@dnd-kit/core";
import clsx from "clsx";
import { Ban } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { RecordData } from "@/lib/records/record";
import type { ListColumn } from "../../columns";
import { TotalFigures, useTotalName } from "../../columns/total-figures";
import { useList } from "../../controller/list-context";
import { GroupHeading, useGroupName } from "../groups/group-heading";
import { MoreButton } from "../groups/more-button";
import type { ShownGroup } from "../groups/use-groups";
import { AddButton } from "./add-button";
import { type Board, Card } from "./card";

interface LaneProps {
  board: Board;
  lane: ShownGroup;
  total?: ListColumn;
  dragged?: RecordData;
}

export function Lane({ board, lane, total, dragged }: LaneProps): ReactNode {
  const t = useTranslations("board");
  const { update } = useList();
  const { field, drops } = board;
  const { filter, value, records, figures } = lane;
  const name = useGroupName(field)(value);
  const nameOfTotal = useTotalName();
  const { setNodeRef, isOver } = useDroppable({ id: filter, data: { value } });
  const isOpen = dragged !== undefined && drops.canReach(dragged, value);
  const isClosed = dragged !== undefined && !isOpen && !records.some(({ id }) => id === dragged.id);
  return (
    <div
      ref={setNodeRef}
      role="group"
      aria-label={name}
      aria-disabled={isClosed || undefined}
      data-lane
      data-over={isOver || undefined}
      className={clsx(
        "flex max-w-84 min-w-60 flex-1 flex-col rounded-lg -outline-offset-1 transition max-sm:min-w-[72vw]",
        isOpen && isOver ? "bg-accent-soft outline outline-accent" : "bg-panel",
        isOpen && !isOver && "outline outline-edge outline-dashed",
        isClosed && "opacity-40",
      )}
    >
      <div className="flex h-10 shrink-0 items-center gap-1 ps-3 pe-1">
        <h2 className="flex min-w-0 flex-1 items-center gap-2">
          <GroupHeading field={field} group={lane} />
        </h2>
        {isClosed ? <Ban className="me-2 text-muted" /> : <AddButton field={field} value={value} />}
      </div>
      {total && (
        <p className="-mt-1.5 flex min-h-6 shrink-0 flex-wrap gap-x-2 px-3 pb-1.5 text-xs tabular-nums">
          {lane.moreThan !== undefined && (
            <button className="link" onClick={() => update({ count: "exact" }, { replace: true })}>
              {t("showTotal")}
            </button>
          )}
          {figures && records.length > 0 && (
            <>
              <span className="text-muted">
                {total.total === "sum"
                  ? total.field.label
                  : `${total.field.label} · ${nameOfTotal(total.field, total.total ?? "sum")}`}
              </span>
              <TotalFigures column={total} group={figures} />
            </>
          )}
        </p>
      )}
      <div className="relative flex min-h-0 flex-1 flex-col gap-1.5 overflow-y-auto px-1.5 pt-0.5 pb-1.5">
        <ul className="space-y-1.5 empty:hidden">
          {records.map((record) => (
            <Card key={record.id} board={board} record={record} />
          ))}
        </ul>
        <MoreButton of={lane} isEager>
          {t("moreCards")}
        </MoreButton>
      </div>
    </div>
  );
}
