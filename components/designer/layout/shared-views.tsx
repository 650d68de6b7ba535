"use client";

import { Plus, Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import { suggestKey } from "@/lib/models/keys";
import { isPlainTable, type Layout, PLAIN_TABLE } from "@/lib/models/layouts";
import { writeSelection } from "@/lib/schema/merge/selection";
import { forList } from "../../list/columns";
import LayoutPicker from "../../list/layouts/layout-picker";
import { LAYOUTS } from "../../list/layouts/registry";
import { useViewerLocale } from "../../locale";
import { Button, IconButton } from "../../ui/button";
import { Input } from "../../ui/controls";
import { Popover } from "../../ui/popover";
import type { LayoutChange } from "./use-layout-change";

/** An entry of a blueprint's `views`, with only what was touched. */
export interface ViewDraft {
  key: string;
  label?: string;
  layout?: Layout | null;
  remove?: true;
}

interface SharedViewsProps extends Pick<LayoutChange, "after" | "view"> {
  model: Model;
  drafts: ViewDraft[];
  onChange(drafts: ViewDraft[]): void;
}

/** A model's shared views, each with its layout. Their filters and columns are set on the list itself. */
export function SharedViews({ model, after, view, drafts, onChange }: SharedViewsProps): ReactNode {
  const t = useTranslations();
  const locale = useViewerLocale();
  const [name, setName] = useState("");
  const views = after.modelById(model.id).views ?? [];
  const saved = (model.views ?? []).map(({ key }) => key);
  const set = (change: ViewDraft): void =>
    onChange(
      drafts.some(({ key }) => key === change.key)
        ? drafts.map((draft) => (draft.key === change.key ? { ...draft, ...change } : draft))
        : [...drafts, change],
    );
  const remove = (key: string): void =>
    onChange([
      ...drafts.filter((draft) => draft.key !== key),
      ...(saved.includes(key) ? [{ key, remove: true as const }] : []),
    ]);
  const add = (): void => {
    if (!name.trim()) return;
    set({ key: suggestKey(name, [...saved, ...views.map(({ key }) => key)], "view"), label: name.trim() });
    setName("");
  };
  return (
    <section aria-label={t("layouts.views.title")} className="space-y-2 pb-3">
      <div>
        <h2 className="flex min-h-8 items-center text-base font-semibold">{t("layouts.views.title")}</h2>
        <p className="text-xs text-muted">{t("layouts.views.help")}</p>
      </div>
      <ul className="divide-y rounded-md border empty:hidden">
        {views.map((one) => {
          const [label, { layout = PLAIN_TABLE }] = [labelOf(one, locale), writeSelection(one, after)];
          return (
            <li key={one.key} className="flex items-center gap-1 py-0.5 ps-3 pe-0.5">
              <bdi className="me-auto truncate">{label}</bdi>
              <Popover
                label={t("layouts.title")}
                align="end"
                trigger={
                  <Button variant="ghost" icon={LAYOUTS[layout.type].icon}>
                    {t(`layouts.types.${layout.type}`)}
                  </Button>
                }
              >
                <LayoutPicker
                  model={forList(view, t("conditions.names._model"))}
                  layout={layout}
                  onChange={(chosen) => set({ key: one.key, layout: isPlainTable(chosen) ? null : chosen })}
                />
              </Popover>
              <IconButton
                icon={Trash2}
                label={t("layouts.views.remove", { name: label })}
                onClick={() => remove(one.key)}
              />
            </li>
          );
        })}
      </ul>
      <div className="flex gap-2">
        <Input
          aria-label={t("layouts.views.name")}
          placeholder={t("layouts.views.name")}
          value={name}
          onChange={({ target }) => setName(target.value)}
          onKeyDown={({ key }) => key === "Enter" && add()}
        />
        <Button icon={Plus} disabled={!name.trim()} onClick={add}>
          {t("layouts.views.add")}
        </Button>
      </div>
    </section>
  );
}
