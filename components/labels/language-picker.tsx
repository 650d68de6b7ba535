"use client";

import { useTranslations } from "next-intl";
import { type ReactElement, type ReactNode, useState } from "react";
import { productLanguages } from "@/lib/i18n/locale";
import { useViewerLocale } from "../locale";
import { Input } from "../ui/controls";
import { Popover } from "../ui/popover";
import { findLanguages, languageName } from "./languages";

interface LanguagePickerProps {
  trigger: ReactElement;
  taken: string[];
  onPick(tag: string): void;
}

const MAX_OFFERED = 8;

function Choices({ taken, onPick }: Omit<LanguagePickerProps, "trigger">): ReactNode {
  const t = useTranslations("labels");
  const { language } = useViewerLocale();
  const [typed, setTyped] = useState("");
  const found = typed.trim()
    ? findLanguages(typed, language)
    : Object.keys(productLanguages).map((tag) => ({ tag, name: languageName(tag, language) }));
  const offered = found.filter(({ tag }) => !taken.includes(tag)).slice(0, MAX_OFFERED);
  return (
    <>
      <Input
        aria-label={t("findLanguage")}
        placeholder={t("findLanguage")}
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
        onKeyDown={(event) => {
          if (event.key !== "Enter") return;
          event.preventDefault();
          if (offered[0]) onPick(offered[0].tag);
        }}
      />
      <ul className="mt-2 empty:hidden">
        {offered.map(({ tag, name }) => (
          <li key={tag}>
            <button
              type="button"
              className="menu-item hover:bg-hover focus-visible:bg-selected"
              onClick={() => onPick(tag)}
            >
              <span className="me-auto truncate first-letter:uppercase">{name}</span>{" "}
              <code className="text-xs text-muted">{tag}</code>
            </button>
          </li>
        ))}
      </ul>
      <p role="status" className="mt-2 text-muted empty:hidden">
        {typed.trim() && offered.length === 0 && t("noLanguage")}
      </p>
    </>
  );
}

/** Offers the product's languages, and finds any other by its name or its tag. */
export function LanguagePicker({ trigger, taken, onPick }: LanguagePickerProps): ReactNode {
  const t = useTranslations("designer");
  const [isOpen, setOpen] = useState(false);
  const pick = (tag: string): void => {
    setOpen(false);
    onPick(tag);
  };
  return (
    <Popover label={t("addLanguage")} trigger={trigger} open={isOpen} onOpenChange={setOpen}>
      <Choices taken={taken} onPick={pick} />
    </Popover>
  );
}
