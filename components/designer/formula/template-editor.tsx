"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useRef } from "react";
import { flushSync } from "react-dom";
import type { Text } from "@/lib/i18n/text";
import type { Section } from "../../conditions/menu";
import { MenuPicker } from "../../conditions/menu-picker";
import { writingDirection } from "../../labels/languages";
import { Textarea } from "../../ui/controls";
import { Labelled } from "../../ui/labelled";
import { useDesigner } from "../designer-context";
import { wordsOf } from "../naming/words";

interface TemplateEditorProps {
  label: string;
  value: Text | undefined;
  /** The one being edited. */
  language: string;
  help?: string;
  error?: string;
  rows?: number;
  /** What can be put in at the cursor. */
  menu(insert: (formula: string) => void): Section[];
  onChange(text: Text): void;
}

/** A translation starts from the text that it replaces, so that its fields need not be inserted again. */
export function TemplateEditor(props: TemplateEditorProps): ReactNode {
  const { label, value, language, help, error, rows = 3, menu, onChange } = props;
  const insertLabel = useTranslations("designer")("insertField");
  const { own, fallback, changedTo } = wordsOf(value, language, useDesigner().siteLanguage);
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
  const inserter = <MenuPicker isLink label={insertLabel} text={insertLabel} menu={() => menu(insert)} />;
  return (
    <Labelled label={label} help={help} error={error} aside={inserter}>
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
