"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { FieldValue } from "../fields/field-value";
import { Button } from "../ui/button";
import { Dialog, DialogBody, DialogFooter } from "../ui/dialog";
import type { Question } from "./use-collisions";

const SIDES = ["mine", "theirs"] as const;

/** Shows both values of each field that two editors have changed. Neither is chosen in advance. */
export default function CollisionDialog({ collisions, answer }: Question): ReactNode {
  const t = useTranslations("collision");
  const [chosen, setChosen] = useState<Record<string, (typeof SIDES)[number]>>({});
  return (
    <Dialog title={t("title")} persistent onClose={() => answer()}>
      <DialogBody>
        <p className="text-muted">{t("body", { count: collisions.length })}</p>
        {collisions.map((collision) => {
          const { name, part, field } = collision;
          return (
            <fieldset key={name} className="min-w-0 space-y-1.5">
              <legend className="font-medium">
                {"relation" in part
                  ? t("inRow", { field: field.label, row: part.record?.title ?? "" })
                  : field.label}
              </legend>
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
                    <span className="block whitespace-pre-wrap [&_a]:pointer-events-none">
                      <FieldValue field={field} value={collision[side]} inFull />
                    </span>
                  </span>
                </label>
              ))}
            </fieldset>
          );
        })}
      </DialogBody>
      <DialogFooter>
        <Button onClick={() => answer()}>{t("keepEditing")}</Button>
        <Button
          variant="primary"
          disabled={collisions.some(({ name }) => !chosen[name])}
          onClick={() => answer(collisions.filter(({ name }) => chosen[name] === "theirs"))}
        >
          {t("save")}
        </Button>
      </DialogFooter>
    </Dialog>
  );
}
