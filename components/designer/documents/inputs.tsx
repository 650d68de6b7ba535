"use client";

import { AlignCenter, AlignLeft, AlignRight, Hash } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Text } from "@/lib/i18n/text";
import { type Alignment, alignments } from "@/lib/models/documents";
import type { Section } from "../../conditions/menu";
import { IconButton } from "../../ui/button";
import { Input } from "../../ui/controls";
import { TemplateEditor } from "../formula/template-editor";
import { useEditing, useWordsOf } from "./editing";
import { useFieldMenu } from "../formula/use-field-menu";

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

export function TemplateInput({ path, offersPages, ...props }: TemplateProps): ReactNode {
  const t = useTranslations("documents.editor");
  const { model, language, problemAt } = useEditing();
  const fields = useFieldMenu(model);
  const counters = (insert: (formula: string) => void): Section => ({
    items: (["page", "pages"] as const).map((name) => ({
      id: name,
      label: t(name),
      icon: Hash,
      pick: () => insert(`$${name}`),
    })),
  });
  return (
    <TemplateEditor
      {...props}
      language={language}
      error={problemAt(path)?.message}
      menu={(insert) => [...(offersPages ? [counters(insert)] : []), ...fields.menu(insert)]}
    />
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
