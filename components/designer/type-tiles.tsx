"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { FieldTypeName } from "@/lib/fields";
import { fieldUi } from "../fields";

export function TypeSummary({ type }: { type: FieldTypeName }): ReactNode {
  const t = useTranslations("types");
  const Icon = fieldUi[type].icon;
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
}: {
  types: readonly FieldTypeName[];
  current?: FieldTypeName;
  onPick(type: FieldTypeName): void;
}): ReactNode {
  return (
    <div className="grid gap-2 @md:grid-cols-2">
      {types.map((type) => (
        <button
          key={type}
          type="button"
          onClick={() => onPick(type)}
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
