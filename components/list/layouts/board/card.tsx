"use client";

import { useDraggable } from "@dnd-kit/core";
import clsx from "clsx";
import { ArrowRight, ArrowRightLeft } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode, SyntheticEvent } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { RecordData } from "@/lib/records/record";
import { IconButton } from "../../../ui/button";
import { Menu, MenuItem } from "../../../ui/menu";
import { useGroupName } from "../groups/group-heading";
import { keyOf } from "../groups/use-groups";
import { RecordCard } from "../shared/record-card";
import type { Drops } from "./use-drops";

/** What every lane and card of a board needs. */
export interface Board {
  field: FieldView;
  drops: Drops;
  /** The values that "Move to" chooses among. */
  values: unknown[];
  /** The id of the text that explains the keys. */
  hintId: string;
}

interface CardProps {
  board: Board;
  record: RecordData;
}

function Destinations({ board: { field, drops, values }, record }: CardProps): ReactNode {
  const t = useTranslations("board");
  const nameOf = useGroupName(field);
  const reachable = values.filter((value) => drops.canReach(record, value));
  return (
    <div className="max-h-80 max-w-72 overflow-y-auto">
      <p aria-hidden className="px-2 py-1 text-xs text-muted">
        {t("moveTo")}
      </p>
      {reachable.map((value) => (
        <MenuItem key={keyOf(value) ?? ""} icon={ArrowRight} onClick={() => drops.drop(record, value)}>
          <span className="truncate">{nameOf(value)}</span>
        </MenuItem>
      ))}
    </div>
  );
}

/** All of a card picks it up, but its button and that button's menu. */
const isGrip = ({ target }: SyntheticEvent): boolean =>
  (target as Element).matches("[data-card] :not(button, button *)");

export function Card({ board, record }: CardProps): ReactNode {
  const t = useTranslations("board");
  const { drops, values, hintId } = board;
  const { listeners, setNodeRef, isDragging } = useDraggable({
    id: record.id,
    data: { record },
    disabled: !drops.areOffered,
  });
  const canMove = drops.areOffered && values.some((value) => drops.canReach(record, value));
  const menu = canMove && (
    <Menu
      trigger={
        <IconButton
          icon={ArrowRightLeft}
          label={t("moveCard", { title: record.title })}
          className="-my-1.5 -me-1.5 size-7! group-focus-within:opacity-100 group-hover:opacity-100 aria-expanded:opacity-100 pointer-fine:opacity-0"
        />
      }
    >
      <Destinations board={board} record={record} />
    </Menu>
  );
  return (
    <li
      ref={setNodeRef}
      data-card={record.id}
      className="group scroll-m-2"
      onMouseDown={(event) => isGrip(event) && listeners?.onMouseDown?.(event)}
      onTouchStart={(event) => isGrip(event) && listeners?.onTouchStart?.(event)}
      // A long press picks the card up, and must not also open a link's menu.
      onContextMenu={(event) => isDragging && event.preventDefault()}
    >
      <RecordCard
        record={record}
        aside={menu}
        className={clsx(
          drops.areOffered && "select-none [-webkit-touch-callout:none]",
          isDragging && "opacity-40",
        )}
        link={{ "aria-describedby": canMove ? hintId : undefined }}
      />
    </li>
  );
}
