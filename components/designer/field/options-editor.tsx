"use client";

import { Plus, X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type KeyboardEvent, type ReactNode, useState } from "react";
import { optionColors } from "@/lib/fields/choice";
import { humanize, labelOf, type Text } from "@/lib/i18n/text";
import { suggestKey } from "@/lib/models/keys";
import { useViewerLocale } from "../../locale";
import { tintStyle } from "../../ui/badge";
import { Button, IconButton } from "../../ui/button";
import { Input } from "../../ui/controls";
import type { ControlProps } from "../../ui/labelled";
import { SortableList } from "../../ui/sortable-list";
import { firstWords, type OptionDraft } from "../editing/patches";
import { Translations } from "../naming/text-editor";

interface OptionsEditorProps {
  control: ControlProps;
  options: OptionDraft[];
  onChange(options: OptionDraft[]): void;
}

function ColorSelect({
  color = "gray",
  onChange,
}: {
  color?: string;
  onChange(color: string): void;
}): ReactNode {
  const t = useTranslations("designer");
  return (
    <span className="relative grid size-8 shrink-0 place-items-center rounded-md outline-accent hover:bg-hover has-focus-visible:outline-2">
      <span style={tintStyle(color)} className="size-3.5 rounded-full bg-(--tint)" />
      <select
        aria-label={t("color")}
        title={t("color")}
        value={color}
        className="absolute inset-0 w-full cursor-pointer bg-raised opacity-0"
        onChange={({ target }) => onChange(target.value)}
      >
        {optionColors.map((name) => (
          <option key={name} value={name}>
            {t(`colors.${name}`)}
          </option>
        ))}
      </select>
    </span>
  );
}

function blankOption(id: string, place: number): OptionDraft {
  return { id, key: "", color: optionColors.at(-1 - ((place * 2 + 2) % optionColors.length)) };
}

export function OptionsEditor({ control, options: given, onChange }: OptionsEditorProps): ReactNode {
  const options = given.length > 0 ? given : [blankOption("first", 0)];
  const t = useTranslations("designer");
  const locale = useViewerLocale();
  const [added, setAdded] = useState(0);
  const change = (option: OptionDraft, patch: Partial<OptionDraft>): void =>
    onChange(options.map((other) => (other === option ? { ...option, ...patch } : other)));
  const relabel = (option: OptionDraft, label: Text | undefined): void => {
    const taken = options.filter((other) => other !== option).map(({ key }) => key);
    const keyFor = (text: Text | undefined): string =>
      text ? suggestKey(firstWords(text), taken, "option") : "";
    change(option, {
      label,
      key: !option.saved && option.key === keyFor(option.label) ? keyFor(label) : option.key,
    });
  };
  const add = (): void => {
    setAdded(added + 1);
    onChange([...options, blankOption(`new ${added + 1}`, options.length)]);
  };
  // In an empty row, Enter keeps its usual job of saving the field.
  const addOnEnter = (event: KeyboardEvent, option: OptionDraft): void => {
    if (event.key !== "Enter" || event.nativeEvent.isComposing || option !== options.at(-1) || !option.key) {
      return;
    }
    event.preventDefault();
    add();
  };
  return (
    <div className="space-y-1.5">
      <SortableList
        items={options}
        nameOf={(option) => labelOf(option, locale)}
        onReorder={onChange}
        className="-ms-2 space-y-1.5"
      >
        {(option) => (
          <>
            <ColorSelect color={option.color} onChange={(color) => change(option, { color })} />
            <div
              className="flex min-w-0 flex-1 flex-wrap items-start gap-1.5 ps-1"
              onKeyDown={(event) => addOnEnter(event, option)}
            >
              <Translations
                name={t("optionLabel")}
                control={option === options[0] ? control : undefined}
                autoFocus={option.id === `new ${added}`}
                placeholder={humanize(option.key)}
                value={option.label}
                onChange={(label) => relabel(option, label)}
              />
              <Input
                aria-label={t("optionKey")}
                placeholder={t("key")}
                dir="ltr"
                className="font-mono text-xs @md:w-24"
                value={option.key}
                onChange={({ target }) => change(option, { key: target.value })}
              />
            </div>
            <IconButton
              icon={X}
              label={t("removeOption")}
              className="ms-1"
              onClick={() => onChange(options.filter((other) => other !== option))}
            />
          </>
        )}
      </SortableList>
      <Button icon={Plus} onClick={add}>
        {t("addOption")}
      </Button>
    </div>
  );
}
