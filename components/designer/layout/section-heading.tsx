"use client";

import { ArrowDown, ArrowUp, Pencil, Trash2 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Text } from "@/lib/i18n/text";
import { IconButton } from "../../ui/button";
import { Popover } from "../../ui/popover";
import { AddLanguage, TextEditor } from "../naming/text-editor";

interface SectionHeadingProps {
  name: string;
  label: Text | undefined;
  isNaming: boolean;
  isFirst: boolean;
  isLast: boolean;
  onNaming(isNaming: boolean): void;
  onLabel(label: Text | undefined): void;
  onMove(by: -1 | 1): void;
  onRemove(): void;
}

// Not `disabled`, which would drop the keyboard's focus when a section reaches an end.
const AT_END = "aria-disabled:pointer-events-none aria-disabled:opacity-45";

export function SectionHeading({
  name,
  label,
  isNaming,
  isFirst,
  isLast,
  onNaming,
  onLabel,
  onMove,
  onRemove,
}: SectionHeadingProps): ReactNode {
  const t = useTranslations("layout");
  const trigger = (
    <button
      type="button"
      aria-label={t("rename", { name })}
      className="me-auto flex h-8 min-w-0 items-center gap-2 rounded-md px-2 font-semibold hover:bg-hover"
    >
      <span className="truncate">{name}</span>
      <Pencil className="size-3.5! text-muted" />
    </button>
  );
  return (
    <>
      <Popover label={t("sectionTitle")} trigger={trigger} open={isNaming} onOpenChange={onNaming}>
        <div
          className="space-y-2"
          onKeyDown={(event) => {
            if (event.key !== "Enter" || !(event.target as Element).matches("input[lang]")) return;
            event.preventDefault();
            onNaming(false);
          }}
        >
          <TextEditor name={t("sectionTitle")} isStacked value={label} onChange={onLabel} />
          <AddLanguage />
        </div>
      </Popover>
      <IconButton
        icon={ArrowUp}
        label={t("moveUp", { name })}
        aria-disabled={isFirst}
        className={AT_END}
        onClick={() => isFirst || onMove(-1)}
      />
      <IconButton
        icon={ArrowDown}
        label={t("moveDown", { name })}
        aria-disabled={isLast}
        className={AT_END}
        onClick={() => isLast || onMove(1)}
      />
      <IconButton icon={Trash2} label={t("remove", { name })} onClick={onRemove} />
    </>
  );
}
