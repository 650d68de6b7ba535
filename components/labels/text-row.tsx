"use client";

import clsx from "clsx";
import { useTranslations } from "next-intl";
import { type KeyboardEvent, memo, type ReactNode } from "react";
import { wordsIn } from "./coverage";
import type { Language } from "./languages";
import type { Translatable } from "./texts";

export interface Column extends Language {
  direction: "ltr" | "rtl";
}

interface TextRowProps {
  text: Translatable;
  columns: Column[];
  siteLanguage: string;
  typed: Record<string, string> | undefined;
  /** Why it was refused. */
  error: string | undefined;
  onType(text: Translatable, tag: string, words: string): void;
}

/** Enter goes down the column, as in a spreadsheet. With Shift it makes a new line. */
function moveDown(event: KeyboardEvent<HTMLTextAreaElement>): void {
  const { key, shiftKey, nativeEvent, currentTarget: cell } = event;
  if (key !== "Enter" || shiftKey || nativeEvent.isComposing) return;
  event.preventDefault();
  const column = [...(cell.closest("table")?.querySelectorAll("textarea") ?? [])].filter(
    ({ lang }) => lang === cell.lang,
  );
  const next = column[column.indexOf(cell) + 1];
  next?.focus();
  next?.select();
}

/** Memoised, so that a keystroke draws one row of the hundreds. */
export const TextRow = memo(function TextRow({
  text,
  columns,
  siteLanguage,
  typed,
  error,
  onType,
}: TextRowProps): ReactNode {
  const t = useTranslations();
  const kind = t(`labels.kinds.${text.kind}`);
  const name = `${kind}: ${wordsIn(text, siteLanguage, siteLanguage) ?? Object.values(text.words)[0] ?? text.model}`;
  const isPart = ["help", "option", "confirm", "input", "subject", "message", "documentText"].includes(
    text.kind,
  );
  return (
    <tr className="max-md:block max-md:border-b max-md:pb-2">
      <th
        scope="row"
        className={clsx(
          "bg-page px-4 py-2 text-start align-top font-normal max-md:block max-md:pb-1 md:sticky md:inset-s-0 md:z-1 md:border-b",
          isPart && "md:ps-8",
        )}
      >
        <div className="flex items-baseline gap-2">
          <span className={clsx("shrink-0", isPart && "text-muted")}>{kind}</span>{" "}
          <code className="truncate text-xs text-muted">{text.keys.at(-1)}</code>
        </div>
        {error && <p className="text-xs text-danger">{error}</p>}
      </th>
      {columns.map(({ tag, name: language, direction }) => {
        const value = typed?.[tag] ?? text.words[tag] ?? "";
        const shown = value || wordsIn({ ...text, words: { ...text.words, ...typed } }, tag, siteLanguage);
        const isEdited = typed?.[tag] !== undefined;
        return (
          <td
            key={tag}
            className="p-0 align-top max-md:flex max-md:px-4 max-md:py-0.5 md:border-s md:border-b"
          >
            <span aria-hidden className="w-12 shrink-0 pt-2.5 text-xs text-muted uppercase md:hidden">
              {tag}
            </span>
            <textarea
              rows={1}
              lang={tag}
              dir={direction}
              aria-label={t("designer.inLanguage", { name, language })}
              aria-invalid={(isEdited && error !== undefined) || undefined}
              placeholder={value ? undefined : shown || t("labels.missing")}
              value={value}
              className={clsx(
                "block field-sizing-content max-h-48 min-h-9 w-full min-w-0 resize-none scroll-mt-10 px-3 py-2 -outline-offset-2 max-md:rounded-md max-md:border md:scroll-ms-56",
                "aria-invalid:bg-danger-soft",
                isEdited ? "bg-accent-soft" : shown ? "hover:bg-panel" : "bg-warning-soft/50",
                shown
                  ? "placeholder:text-muted"
                  : "placeholder:text-warning focus:placeholder:text-transparent",
              )}
              onChange={({ target }) => onType(text, tag, target.value)}
              onKeyDown={moveDown}
            />
          </td>
        );
      })}
    </tr>
  );
});
