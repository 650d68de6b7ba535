"use client";

import clsx from "clsx";
import { Rows3 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { FieldTypeName } from "@/lib/fields";
import { fieldUi } from "../../fields";
import { type TypeChoice, useTypeNames } from "./use-type-names";

/** A table of rows is offered like a type, though it is stored as a model of its own. */
type Tile = TypeChoice | { type: "rows"; customType?: undefined };

export function TypeSummary(tile: Tile): ReactNode {
  const t = useTranslations("types");
  const { nameOf, lineOf } = useTypeNames();
  const [Icon, name, line] =
    tile.type === "rows"
      ? [Rows3, t("rows.name"), t("rows.line")]
      : [fieldUi[tile.type].icon, nameOf(tile), lineOf(tile)];
  return (
    <>
      <span className="grid size-8 shrink-0 place-items-center rounded-md bg-accent-soft text-accent">
        <Icon />
      </span>
      <span className="min-w-0 flex-1">
        <span className="block font-medium">{name}</span>{" "}
        <span className="block text-xs text-muted">{line}</span>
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
  current?: TypeChoice;
  onPick(choice: TypeChoice): void;
  /** Left out where no table of rows can be added. */
  onPickRows?(): void;
}): ReactNode {
  const { customAmong } = useTypeNames();
  const builtIn = types.flatMap((type): Tile[] =>
    onPickRows && type === "references" ? [{ type }, { type: "rows" }] : [{ type }],
  );
  return (
    <div className="grid gap-2 @md:grid-cols-2">
      {[...builtIn, ...customAmong(types)].map((tile) => (
        <button
          key={`${tile.type} ${tile.customType}`}
          type="button"
          onClick={() => (tile.type === "rows" ? onPickRows?.() : onPick(tile))}
          className={clsx(
            "flex items-center gap-2.5 rounded-lg border p-2.5 text-start hover:bg-panel",
            tile.type === current?.type && tile.customType === current.customType
              ? "border-accent"
              : "hover:border-edge",
          )}
        >
          <TypeSummary {...tile} />
        </button>
      ))}
    </div>
  );
}
