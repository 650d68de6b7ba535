"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { inCurrencyOf, valueOf } from "@/lib/records/record";
import { FieldValue } from "../../fields/field-value";
import { Button } from "../../ui/button";
import { Dialog, DialogBody, DialogFooter } from "../../ui/dialog";
import { changedFields, type RowCollision } from "./collisions";
import type { Question } from "./use-collisions";
import { shownField } from "../state/parts";

const SIDES = ["mine", "theirs"] as const;

type Side = (typeof SIDES)[number];

interface Choice extends Record<Side, ReactNode> {
  name: string;
  legend: string;
}

function TheirChanges({ collision }: { collision: RowCollision }): ReactNode {
  return changedFields(collision).map((field) => (
    <span key={field.id} className="flex gap-2">
      <span className="text-muted">{field.label}</span>{" "}
      <span className="min-w-0">
        <FieldValue
          field={inCurrencyOf(collision.stored, field)}
          value={valueOf(collision.stored?.values ?? {}, field.key)}
          inFull
        />
      </span>
    </span>
  ));
}

/** Shows both sides of each field and row that two editors have changed. Neither is chosen in advance. */
export default function CollisionDialog({ collisions, rows, answer }: Question): ReactNode {
  const t = useTranslations("collision");
  const [chosen, setChosen] = useState<Record<string, Side>>({});
  const choices: Choice[] = [
    ...collisions.map(({ name, part, field, mine, theirs, stored }) => ({
      name,
      legend:
        "relation" in part ? t("inRow", { field: field.label, row: part.record?.title ?? "" }) : field.label,
      mine: <FieldValue field={shownField(part, field)} value={mine} inFull />,
      theirs: <FieldValue field={inCurrencyOf(stored, field)} value={theirs} inFull />,
    })),
    ...rows.map((collision) => {
      const { name, row, stored } = collision;
      const legend = t(stored ? "rowChanged" : "rowRemoved", { row: row.record?.title ?? "" });
      if (!stored) return { name, legend, mine: t("bringBack"), theirs: t("leaveRemoved") };
      const theirs = (
        <>
          {t("keepRow")} <TheirChanges collision={collision} />
        </>
      );
      return { name, legend, mine: t("removeRow"), theirs };
    }),
  ];
  const names = choices.map(({ name }) => name);
  return (
    <Dialog title={t("title")} persistent onClose={() => answer()}>
      <DialogBody>
        <p className="text-muted">
          {rows.length > 0 ? t("choose") : t("body", { count: collisions.length })}
        </p>
        {choices.map(({ name, legend, ...sides }) => (
          <fieldset key={name} className="min-w-0 space-y-1.5">
            <legend className="font-medium">{legend}</legend>
            {SIDES.map((side) => (
              <label
                key={side}
                className="flex cursor-pointer gap-2.5 rounded-md border border-edge p-2.5 has-checked:border-accent has-checked:bg-accent-soft"
              >
                <input
                  type="radio"
                  name={name}
                  className="mt-0.5 size-4 shrink-0 accent-accent-solid"
                  checked={chosen[name] === side}
                  onChange={() => setChosen({ ...chosen, [name]: side })}
                />
                <span className="min-w-0 flex-1">
                  <span className="block text-xs text-muted">{t(side)}</span>
                  <span className="block whitespace-pre-wrap [&_a]:pointer-events-none">{sides[side]}</span>
                </span>
              </label>
            ))}
          </fieldset>
        ))}
      </DialogBody>
      <DialogFooter>
        <Button onClick={() => answer()}>{t("keepEditing")}</Button>
        <Button
          variant="primary"
          disabled={names.some((name) => !chosen[name])}
          onClick={() => answer(names.filter((name) => chosen[name] === "theirs"))}
        >
          {t("save")}
        </Button>
      </DialogFooter>
    </Dialog>
  );
}
