"use client";

import { CircleCheck, Languages, SearchX } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useMemo, useState } from "react";
import { labelOf } from "@/lib/i18n/text";
import { toBlueprint } from "@/lib/schema/export";
import { useDesigner } from "../designer/designer-context";
import { SaveBar } from "../designer/editing/save-bar";
import { useViewerLocale } from "../locale";
import { ScreenHeader } from "../shell/screen-header";
import { buttonStyle } from "../ui/button";
import { CheckboxRow, Input, Select } from "../ui/controls";
import { EmptyState } from "../ui/empty-state";
import { filterTexts } from "./coverage";
import { LanguageBar } from "./language-bar";
import { TextTable } from "./text-table";
import { listTexts } from "./texts";
import { useColumns } from "./use-columns";
import { useTextEdits } from "./use-text-edits";

export function LabelsScreen(): ReactNode {
  const t = useTranslations("labels");
  const locale = useViewerLocale();
  const { catalog, siteLanguage } = useDesigner();
  const blueprint = useMemo(() => toBlueprint(catalog), [catalog]);
  const texts = useMemo(() => listTexts(blueprint, siteLanguage), [blueprint, siteLanguage]);
  const { tags, columns, show } = useColumns(texts);
  const editor = useTextEdits();
  const [model, setModel] = useState("");
  const [search, setSearch] = useState("");
  const [isOnlyMissing, setOnlyMissing] = useState(false);
  const shown = useMemo(() => columns.map(({ tag }) => tag), [columns]);
  // It goes by what is saved, so a row does not vanish while it is typed in.
  const found = useMemo(
    () => filterTexts(texts, { model, search, missingIn: isOnlyMissing ? shown : undefined }, siteLanguage),
    [texts, model, search, isOnlyMissing, shown, siteLanguage],
  );
  // A refused text is shown even where a filter would hide it.
  const refused = texts.filter(({ path }) => editor.problems.some((problem) => problem.path === path));
  const rows = [...refused.filter((text) => !found.includes(text)), ...found];

  if (texts.length === 0) {
    return (
      <>
        <ScreenHeader title={t("title")} />
        <EmptyState icon={Languages} title={t("none")} body={t("noneBody")}>
          <a href="/settings/models?new" className={buttonStyle("primary")}>
            {t("design")}
          </a>
        </EmptyState>
      </>
    );
  }
  return (
    <>
      <ScreenHeader title={t("title")} />
      <div className="shrink-0 space-y-2 border-b px-4 py-3">
        <LanguageBar texts={texts} tags={tags} shown={shown} onShow={show} />
        <div className="flex flex-wrap items-center gap-2">
          <Input
            type="search"
            aria-label={t("search")}
            placeholder={t("search")}
            className="flex-1 md:max-w-64"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
          <Select
            aria-label={t("kinds.model")}
            className="me-1 w-44"
            value={model}
            onChange={({ target }) => setModel(target.value)}
          >
            <option value="">{t("allModels")}</option>
            {blueprint.models.map((item) => (
              <option key={item.key} value={item.key}>
                {labelOf(item, locale)}
              </option>
            ))}
          </Select>
          <div className="flex items-center justify-between gap-2 max-md:basis-full md:flex-1">
            <CheckboxRow checked={isOnlyMissing} onChange={({ target }) => setOnlyMissing(target.checked)}>
              {t("onlyMissing")}
            </CheckboxRow>
            <p role="status" className="text-xs text-muted tabular-nums">
              {t("count", { count: found.length })}
            </p>
          </div>
        </div>
      </div>
      {rows.length > 0 ? (
        <TextTable texts={rows} columns={columns} editor={editor} />
      ) : (
        <div className="min-h-0 flex-1 overflow-y-auto">
          {search.trim() ? (
            <EmptyState icon={SearchX} title={t("noMatches")} body={t("noMatchesBody")} />
          ) : (
            <EmptyState icon={CircleCheck} title={t("complete")} body={t("completeBody")} />
          )}
        </div>
      )}
      <SaveBar {...editor} />
    </>
  );
}
