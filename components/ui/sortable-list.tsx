"use client";

import {
  closestCenter,
  DndContext,
  KeyboardSensor,
  PointerSensor,
  useSensor,
  useSensors,
} from "@dnd-kit/core";
import {
  arrayMove,
  SortableContext,
  sortableKeyboardCoordinates,
  useSortable,
  verticalListSortingStrategy,
} from "@dnd-kit/sortable";
import clsx from "clsx";
import { GripVertical } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useId } from "react";
import { IconButton } from "./button";

type Id = string | number;

interface SortableListProps<Item> {
  items: Item[];
  nameOf(item: Item): string;
  onReorder(items: Item[]): void;
  /** Such an item has no handle, though others can be moved past it. */
  isFixed?(item: Item): boolean;
  /** Words an item's place in a new order, where its number in the list is not enough. */
  describe?(items: Item[], item: Item): string | undefined;
  className?: string;
  rowClassName?: string;
  children(item: Item): ReactNode;
}

function Row({
  id,
  name,
  isFixed,
  className,
  children,
}: {
  id: Id;
  name: string;
  isFixed?: boolean;
  className?: string;
  children: ReactNode;
}): ReactNode {
  const t = useTranslations("reorder");
  const { attributes, listeners, setNodeRef, setActivatorNodeRef, transform, transition, isDragging } =
    useSortable({
      id,
      attributes: { roleDescription: t("role") },
    });
  return (
    <li
      ref={setNodeRef}
      data-fixed={isFixed || undefined}
      style={{ transform: transform ? `translateY(${transform.y}px)` : undefined, transition }}
      className={clsx(
        "flex items-center",
        isDragging && "relative z-10 rounded-md bg-raised shadow-float",
        className,
      )}
    >
      {!isFixed && (
        <IconButton
          ref={setActivatorNodeRef}
          icon={GripVertical}
          label={t("move", { name })}
          className="cursor-grab! touch-none"
          {...attributes}
          {...listeners}
        />
      )}
      {children}
    </li>
  );
}

/** A list that is reordered by dragging, or with the space bar and the arrow keys. */
export function SortableList<Item extends { id: Id }>({
  items,
  nameOf,
  onReorder,
  isFixed,
  describe,
  className,
  rowClassName,
  children,
}: SortableListProps<Item>): ReactNode {
  const t = useTranslations("reorder");
  const sensors = useSensors(
    useSensor(PointerSensor),
    useSensor(KeyboardSensor, { coordinateGetter: sortableKeyboardCoordinates }),
  );
  const placeOf = (id: Id): number => items.findIndex((item) => item.id === id);
  const announce = ({
    active,
    over,
  }: {
    active: { id: Id };
    over: { id: Id } | null;
  }): string | undefined => {
    const [from, to] = [placeOf(active.id), over ? placeOf(over.id) : -1];
    const item = items[from];
    if (!item || to < 0) return undefined;
    return (
      describe?.(arrayMove(items, from, to), item) ?? t("position", { position: to + 1, count: items.length })
    );
  };
  return (
    <DndContext
      id={useId()}
      sensors={sensors}
      collisionDetection={closestCenter}
      accessibility={{
        screenReaderInstructions: { draggable: t("instructions") },
        announcements: {
          onDragStart: () => undefined,
          onDragOver: announce,
          onDragEnd: announce,
          onDragCancel: () => t("cancelled"),
        },
      }}
      onDragEnd={({ active, over }) => {
        if (over && over.id !== active.id) onReorder(arrayMove(items, placeOf(active.id), placeOf(over.id)));
      }}
    >
      <SortableContext items={items} strategy={verticalListSortingStrategy}>
        <ul className={className}>
          {items.map((item) => (
            <Row
              key={item.id}
              id={item.id}
              name={nameOf(item)}
              isFixed={isFixed?.(item)}
              className={rowClassName}
            >
              {children(item)}
            </Row>
          ))}
        </ul>
      </SortableContext>
    </DndContext>
  );
}
