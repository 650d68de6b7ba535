"use client";

import { AlignCenter, AlignLeft, AlignRight, Hash } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useRef } from "react";
import { flushSync } from "react-dom";
import type { Text } from "@/lib/i18n/text";
import { type Alignment, alignments } from "@/lib/models/documents";
import type { Section } from "../../conditions/menu";
import { MenuPicker } from "../../conditions/menu-picker";
import { writingDirection } from "../../labels/languages";
import { IconButton } from "../../ui/button";
import { Input, Textarea } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { useEditing, useWordsOf } from "./editing";
import { useFieldMenu } from "./use-field-menu";

interface TextProps {
  label: string;
  value: Text | undefined;
  onChange(text: Text): void;
}

/** A short text, in the language being edited. */
export function WordsInput({
  label,
  value,
  placeholder,
  id,
  onChange,
}: TextProps & { placeholder?: string; id?: string }): ReactNode {
  const { own = "", fallback, changedTo } = useWordsOf()(value);
  return (
    <Input
      id={id}
      aria-label={label}
      dir="auto"
      value={own}
      placeholder={fallback || placeholder}
      onChange={({ target }) => onChange(changedTo(target.value))}
    />
  );
}

interface TemplateProps extends TextProps {
  path: string;
  help?: string;
  rows?: number;
  /** It is in a page's header or footer. */
  offersPages?: boolean;
}

/** A translation starts from the text that it replaces, so that its fields need not be inserted again. */
export function TemplateInput({
  label,
  value,
  path,
  help,
  rows = 3,
  offersPages,
  onChange,
}: TemplateProps): ReactNode {
  const t = useTranslations();
  const { model, language, problemAt } = useEditing();
  const fields = useFieldMenu(model);
  const { own, fallback, changedTo } = useWordsOf()(value);
  const text = own ?? fallback ?? "";
  const area = useRef<HTMLTextAreaElement>(null);
  const wasFocused = useRef(false);

  function insert(formula: string): void {
    const { current: input } = area;
    const [start, end] =
      input && wasFocused.current ? [input.selectionStart, input.selectionEnd] : [text.length, text.length];
    const before = `${text.slice(0, start)}{{${formula}}}`;
    flushSync(() => onChange(changedTo(before + text.slice(end))));
    input?.setSelectionRange(before.length, before.length);
  }
  const counters = (): Section => ({
    items: (["page", "pages"] as const).map((name) => ({
      id: name,
      label: t(`documents.editor.${name}`),
      icon: Hash,
      pick: () => insert(`$${name}`),
    })),
  });
  const inserter = (
    <MenuPicker
      isLink
      label={t("designer.insertField")}
      text={t("designer.insertField")}
      menu={() => [...(offersPages ? [counters()] : []), ...fields.menu(insert)]}
    />
  );
  return (
    <Labelled label={label} help={help} error={problemAt(path)?.message} aside={inserter}>
      {(control) => (
        <Textarea
          {...control}
          ref={area}
          rows={rows}
          style={{ minHeight: `${rows + 0.6}lh` }}
          lang={language}
          dir={writingDirection(language)}
          value={text}
          onFocus={() => (wasFocused.current = true)}
          onChange={({ target }) => onChange(changedTo(target.value))}
        />
      )}
    </Labelled>
  );
}

const ALIGN_ICONS = { start: AlignLeft, center: AlignCenter, end: AlignRight };

export function AlignInput({
  value = "start",
  onChange,
}: {
  value?: Alignment;
  onChange(align?: Alignment): void;
}): ReactNode {
  const t = useTranslations("documents.editor.align");
  return (
    <div className="flex">
      {alignments.map((align) => (
        <IconButton
          key={align}
          icon={ALIGN_ICONS[align]}
          label={t(align)}
          aria-pressed={align === value}
          className="aria-pressed:bg-hover aria-pressed:text-ink rtl:-scale-x-100"
          onClick={() => onChange(align === "start" ? undefined : align)}
        />
      ))}
    </div>
  );
}
