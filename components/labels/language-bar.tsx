"use client";

import { Check, Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { useDesigner } from "../designer/designer-context";
import { useViewerLocale } from "../locale";
import { Button } from "../ui/button";
import { Checkbox } from "../ui/controls";
import { countMissing } from "./coverage";
import { LanguagePicker } from "./language-picker";
import { languageName } from "./languages";
import type { Translatable } from "./texts";

interface LanguageBarProps {
  texts: Translatable[];
  tags: string[];
  shown: string[];
  onShow(tag: string, isShown: boolean): void;
}

/** Each language with its number of missing texts. The ticked ones are the table's columns. */
export function LanguageBar({ texts, tags, shown, onShow }: LanguageBarProps): ReactNode {
  const t = useTranslations();
  const { language } = useViewerLocale();
  const { siteLanguage } = useDesigner();
  return (
    <div role="group" aria-label={t("labels.languages")} className="relative flex flex-wrap gap-2">
      {tags.map((tag) => {
        const count = countMissing(texts, tag, siteLanguage);
        return (
          <label
            key={tag}
            className="flex h-8 shrink-0 cursor-pointer items-center gap-2 rounded-md border px-2.5 hover:bg-hover"
          >
            <Checkbox
              checked={shown.includes(tag)}
              disabled={shown.length === 1 && shown.includes(tag)}
              onChange={({ target }) => onShow(tag, target.checked)}
            />
            <span className="font-medium first-letter:uppercase">{languageName(tag, language)}</span>{" "}
            {count > 0 ? (
              <span className="text-xs text-warning tabular-nums">{t("labels.missingCount", { count })}</span>
            ) : (
              <Check role="img" aria-label={t("labels.complete")} className="text-success" />
            )}
          </label>
        );
      })}
      <LanguagePicker
        taken={tags}
        onPick={(tag) => onShow(tag, true)}
        trigger={
          <Button variant="ghost" icon={Plus}>
            <span className="max-sm:sr-only">{t("designer.addLanguage")}</span>
          </Button>
        }
      />
    </div>
  );
}
