"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import { createContext, type ReactNode, use, useState } from "react";
import { canonicalTag, productLanguages } from "@/lib/i18n/locale";
import type { Text } from "@/lib/i18n/text";
import type { Catalog } from "@/lib/models/catalog";
import { useViewerLocale } from "../locale";
import { Button } from "../ui/button";
import { Input } from "../ui/controls";
import { Labelled } from "../ui/labelled";
import { useDesigner } from "./designer-context";
import { translationsOf } from "./patches";

const LanguagesContext = createContext<{ tags: string[]; add(tag: string): void }>({
  tags: [],
  add: () => undefined,
});

function languagesInUse({ models }: Catalog): string[] {
  const fields = models.flatMap((model) => model.fields);
  const options = fields.flatMap(({ settings }) => settings.options ?? []);
  const texts = [
    ...models.flatMap(({ plural, group }) => [plural, group]),
    ...[...models, ...fields].map(({ help }) => help),
  ];
  return [...[...models, ...fields, ...options].map(({ label }) => label), ...texts].flatMap((text) =>
    typeof text === "object" ? Object.keys(text) : [],
  );
}

/** The languages that every text in an editor is offered in: the site's, the product's, and any in use. */
export function Languages({ children }: { children: ReactNode }): ReactNode {
  const { catalog, siteLanguage } = useDesigner();
  const [tags, setTags] = useState(() => [
    ...new Set([siteLanguage, ...Object.keys(productLanguages), ...languagesInUse(catalog)]),
  ]);
  return (
    <LanguagesContext value={{ tags, add: (tag) => setTags([...new Set([...tags, tag])]) }}>
      {children}
    </LanguagesContext>
  );
}

export function AddLanguage(): ReactNode {
  const t = useTranslations("designer");
  const { add } = use(LanguagesContext);
  const [typed, setTyped] = useState<string>();
  if (typed === undefined) {
    return (
      <button type="button" className="link -my-0.5 h-6 text-xs" onClick={() => setTyped("")}>
        {t("addLanguage")}
      </button>
    );
  }
  const tag = /^[a-z]{2,3}(-|$)/i.test(typed) ? canonicalTag(typed) : undefined;
  const confirm = (): void => {
    if (tag) add(tag);
    setTyped(undefined);
  };
  return (
    <div className="flex gap-1.5">
      <Input
        autoFocus
        aria-label={t("languageCode")}
        placeholder={t("languageCode")}
        value={typed}
        onChange={({ target }) => setTyped(target.value.trim())}
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          event.preventDefault();
          confirm();
        }}
      />
      <Button disabled={!tag} onClick={confirm}>
        {t("add")}
      </Button>
    </div>
  );
}

interface TranslationsProps {
  /** Names each input, together with its language. */
  name: string;
  value: Text | undefined;
  placeholder?: string;
  firstId?: string;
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
  firstId,
  autoFocus,
  isStacked,
  onChange,
}: TranslationsProps): ReactNode {
  const t = useTranslations("designer");
  const names = new Intl.DisplayNames(useViewerLocale().language, { type: "language" });
  const translations = translationsOf(value, useDesigner().siteLanguage);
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
      {use(LanguagesContext).tags.map((tag, index) => (
        <div key={tag} className="relative">
          <span
            aria-hidden
            className="pointer-events-none absolute inset-e-2 top-2 text-xs text-muted uppercase"
          >
            {tag}
          </span>
          <Input
            id={index === 0 ? firstId : undefined}
            autoFocus={autoFocus && index === 0}
            lang={tag}
            dir="auto"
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
      {({ id }) => <Translations {...props} firstId={id} />}
    </Labelled>
  );
}
