import { useTranslations } from "next-intl";
import type { ComponentProps, ReactNode } from "react";
import { productLanguages } from "@/lib/i18n/locale";
import { useViewerLocale } from "../locale";
import { Input } from "../ui/controls";
import { Disclosure } from "../ui/disclosure";
import { Labelled } from "../ui/labelled";
import type { Names } from "./names";

interface NameEditorProps {
  names: Names;
  siteLanguage: string;
  placeholder?: string;
  error?: string;
  onChange(names: Names): void;
}

/** The name in the user's own language, with the other languages folded away below it. */
export function NameEditor({
  names,
  siteLanguage,
  placeholder,
  error,
  onChange,
}: NameEditorProps): ReactNode {
  const t = useTranslations("views");
  const { language, fallbacks } = useViewerLocale();
  const languageNames = new Intl.DisplayNames(language, { type: "language" });
  const tags = [...new Set([siteLanguage, ...Object.keys(productLanguages), ...Object.keys(names)])];
  const own = fallbacks.find((tag) => tags.includes(tag)) ?? siteLanguage;
  const typing = (tag: string): ComponentProps<"input"> => ({
    lang: tag,
    dir: "auto",
    value: names[tag] ?? "",
    onChange: ({ target }) => onChange({ ...names, [tag]: target.value }),
  });
  return (
    <div className="space-y-1.5">
      <Labelled label={t("name")} required error={error}>
        {(control) => <Input {...control} {...typing(own)} placeholder={placeholder} />}
      </Labelled>
      <Disclosure summary={t("translations")}>
        <div className="grid grid-cols-[auto_1fr] gap-x-3 gap-y-1.5">
          {tags
            .filter((tag) => tag !== own)
            .map((tag) => (
              <label key={tag} className="col-span-full grid grid-cols-subgrid items-center">
                {languageNames.of(tag) ?? tag}
                <Input {...typing(tag)} />
              </label>
            ))}
        </div>
      </Disclosure>
    </div>
  );
}
