"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import { createContext, type ReactNode, use, useState } from "react";
import { type Text, translationsOf } from "@/lib/i18n/text";
import { toBlueprint } from "@/lib/schema/export";
import { languagesInUse } from "../../labels/coverage";
import { LanguagePicker } from "../../labels/language-picker";
import { writingDirection } from "../../labels/languages";
import { listTexts } from "../../labels/texts";
import { useViewerLocale } from "../../locale";
import { Input } from "../../ui/controls";
import { type ControlProps, Labelled } from "../../ui/labelled";
import { useDesigner } from "../designer-context";

const LanguagesContext = createContext<{ tags: string[]; add(tag: string): void }>({
  tags: [],
  add: () => undefined,
});

/** The languages that every text in an editor is offered in: the site's, the reader's, and any in use. */
export function Languages({ children }: { children: ReactNode }): ReactNode {
  const { catalog, siteLanguage } = useDesigner();
  const { language } = useViewerLocale();
  const [tags, setTags] = useState(() => [
    ...new Set([siteLanguage, language, ...languagesInUse(listTexts(toBlueprint(catalog), siteLanguage))]),
  ]);
  return (
    <LanguagesContext value={{ tags, add: (tag) => setTags([...new Set([...tags, tag])]) }}>
      {children}
    </LanguagesContext>
  );
}

export const useLanguages = (): string[] => use(LanguagesContext).tags;

export function AddLanguage(): ReactNode {
  const t = useTranslations("designer");
  const { tags, add } = use(LanguagesContext);
  const trigger = (
    <button type="button" className="link -my-0.5 h-6 text-xs">
      {t("addLanguage")}
    </button>
  );
  return <LanguagePicker trigger={trigger} taken={tags} onPick={add} />;
}

interface TranslationsProps {
  /** Names each input, together with its language. */
  name: string;
  value: Text | undefined;
  placeholder?: string;
  /** For the first input. */
  control?: ControlProps;
  autoFocus?: boolean;
  /** For whole sentences, which need the full width. */
  isStacked?: boolean;
  onChange(text: Text | undefined): void;
}

/** One input for each language, side by side. */
export function Translations({
  name,
  value,
  placeholder,
  control,
  autoFocus,
  isStacked,
  onChange,
}: TranslationsProps): ReactNode {
  const t = useTranslations("designer");
  const names = new Intl.DisplayNames(useViewerLocale().language, { type: "language" });
  const translations = translationsOf(value, useDesigner().siteLanguage);
  const [written] = useState(() => Object.keys(translations));
  const tags = [...new Set([...use(LanguagesContext).tags, ...written])];
  const set = (tag: string, words: string): void => {
    const changed = { ...translations, [tag]: words };
    onChange(Object.values(changed).some(Boolean) ? changed : undefined);
  };
  return (
    <div
      className={clsx(
        "grid min-w-0 flex-1 gap-1.5",
        !isStacked && "grid-cols-[repeat(auto-fit,minmax(8.5rem,1fr))]",
      )}
    >
      {tags.map((tag, index) => (
        <div key={tag} dir={writingDirection(tag)} className="relative">
          <span
            aria-hidden
            className="pointer-events-none absolute inset-e-2 top-2 text-xs text-muted uppercase"
          >
            {tag}
          </span>
          <Input
            {...(index === 0 && control)}
            aria-labelledby={undefined}
            autoFocus={autoFocus && index === 0}
            lang={tag}
            aria-label={t("inLanguage", { name, language: names.of(tag) ?? tag })}
            placeholder={index === 0 ? placeholder : undefined}
            style={{ paddingInlineEnd: `${tag.length + 2.5}ch` }}
            value={translations[tag] ?? ""}
            onChange={({ target }) => set(tag, target.value)}
          />
        </div>
      ))}
    </div>
  );
}

export function TextEditor({
  help,
  error,
  aside,
  ...props
}: TranslationsProps & { help?: string; error?: string; aside?: ReactNode }): ReactNode {
  return (
    <Labelled label={props.name} help={help} error={error} aside={aside}>
      {(control) => <Translations {...props} control={control} />}
    </Labelled>
  );
}
