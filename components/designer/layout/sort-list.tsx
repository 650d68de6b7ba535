"use client";

import { ArrowDown, ArrowUp, Info } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { limits } from "@/lib/limits";
import type { ModelView } from "@/lib/records/describe/model-view";
import { Button } from "../../ui/button";
import type { Choice } from "./choices";
import { PickedList } from "./picked-list";

interface SortListProps {
  view: ModelView;
  fields: Choice[];
  /** A sort such as `-placed_on,number`. */
  onChange(sort: string): void;
}

const STAMPS = [
  "_title",
  "_created_at",
  "_updated_at",
  "_created_by",
  "_updated_by",
  "_id",
  "_model",
  "_draft",
] as const;

export function SortList({ view, fields, onChange }: SortListProps): ReactNode {
  const t = useTranslations("layout");
  const terms = view.list.sort.split(",").filter(Boolean);
  const keys = terms.map((term) => term.replace(/^-/, ""));
  const isDescending = (key: string): boolean => terms.includes(`-${key}`);
  const write = (order: string[], flipped?: string): void =>
    onChange(order.map((key) => (isDescending(key) === (key === flipped) ? key : `-${key}`)).join(","));
  const tellsApart: Record<string, boolean> = {
    _model: view.family.length > 1,
    _draft: view.family.some(({ drafts }) => drafts),
  };
  const stamps = STAMPS.filter((name) => keys.includes(name) || tellsApart[name] !== false);
  return (
    <PickedList
      choices={[...fields, ...stamps.map((id) => ({ id, label: t(`stamps.${id}`), icon: Info }))]}
      picked={keys}
      most={limits.sortKeys}
      addLabel={t("addSort")}
      onChange={write}
      beside={({ id }) => (
        <Button variant="ghost" icon={isDescending(id) ? ArrowDown : ArrowUp} onClick={() => write(keys, id)}>
          {isDescending(id) ? t("descending") : t("ascending")}
        </Button>
      )}
    />
  );
}
