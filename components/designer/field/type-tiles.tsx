"use client";

import clsx from "clsx";
import { Rows3 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { FieldTypeName } from "@/lib/fields";
import { fieldUi } from "../../fields";

/** A table of rows is offered like a type, though it is stored as a model of its own. */
type Tile = FieldTypeName | "rows";

export function TypeSummary({ type }: { type: Tile }): ReactNode {
  const t = useTranslations("types");
  const Icon = type === "rows" ? Rows3 : fieldUi[type].icon;
  return (
    <>
      <span className="grid size-8 shrink-0 place-items-center rounded-md bg-accent-soft text-accent">
        <Icon />
      </span>
      <span className="min-w-0 flex-1">
        <span className="block font-medium">{t(`${type}.name`)}</span>{" "}
        <span className="block text-xs text-muted">{t(`${type}.line`)}</span>
      </span>
    </>
  );
}

export function TypeTiles({
  types,
  current,
  onPick,
  onPickRows,
}: {
  types: readonly FieldTypeName[];
  current?: FieldTypeName;
  onPick(type: FieldTypeName): void;
  /** Left out where no table of rows can be added. */
  onPickRows?(): void;
}): ReactNode {
  const tiles = types.flatMap((type): Tile[] =>
    onPickRows && type === "references" ? [type, "rows"] : [type],
  );
  return (
    <div className="grid gap-2 @md:grid-cols-2">
      {tiles.map((type) => (
        <button
          key={type}
          type="button"
          onClick={() => (type === "rows" ? onPickRows?.() : onPick(type))}
          className={clsx(
            "flex items-center gap-2.5 rounded-lg border p-2.5 text-start hover:bg-panel",
            type === current ? "border-accent" : "hover:border-edge",
          )}
        >
          <TypeSummary type={type} />
        </button>
      ))}
    </div>
  );
}
