"use client";

import { X } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { quoteText } from "@/lib/formula/syntax";
import type { RecordLink } from "@/lib/problems";
import { parsed } from "../../conditions/read-path";
import { RecordPicker } from "../../conditions/record-picker";
import { IconButton } from "../../ui/button";
import { useDefaultValue } from "../field/use-default-value";

/** Some records of a model, picked one by one: `@user[_id in ["3", "7"]]`. */
export interface Fixed {
  model: string;
  ids: string[];
}

export function readFixed(formula: string): Fixed | undefined {
  const syntax = parsed(formula);
  if (syntax?.node !== "subset" || syntax.of.node !== "all") return undefined;
  const test = syntax.condition;
  if (test.node !== "operator" || !["in", "="].includes(test.name.text)) return undefined;
  const [subject, ...items] = test.args;
  const ids = items.flatMap((item) => (item.node === "text" ? item.value : []));
  const isById = subject?.node === "name" && subject.name.text === "_id" && ids.length === items.length;
  return isById ? { model: syntax.of.name.text.slice(1), ids } : undefined;
}

export function writeFixed({ model, ids }: Fixed): string {
  return ids.length > 0 ? `@${model}[_id in [${ids.map(quoteText).join(", ")}]]` : "";
}

export function useTitle(model: string, id: string): string {
  return (useDefaultValue(id, [model]) as RecordLink).title;
}

function Chip({ model, id, onRemove }: { model: string; id: string; onRemove(): void }): ReactNode {
  const t = useTranslations("inputs");
  const title = useTitle(model, id);
  return (
    <span className="flex h-8 max-w-full items-center rounded-md bg-hover ps-2">
      <bdi className="truncate">{title}</bdi>
      <IconButton icon={X} label={t("removeLink", { title })} onClick={onRemove} />
    </span>
  );
}

export function FixedRecords({ value, onChange }: { value: Fixed; onChange(fixed: Fixed): void }): ReactNode {
  const t = useTranslations("conditions");
  const { model, ids } = value;
  return (
    <>
      {ids.map((id) => (
        <Chip
          key={id}
          model={model}
          id={id}
          onRemove={() => onChange({ model, ids: ids.filter((other) => other !== id) })}
        />
      ))}
      <div className="grow basis-40">
        <RecordPicker
          label={t("record")}
          placeholder={t("addRecord")}
          targets={[model]}
          id={undefined}
          onChange={(id) => id && onChange({ model, ids: [...new Set([...ids, id])] })}
        />
      </div>
    </>
  );
}
