"use client";

import { Copy, CornerUpLeft, Ellipsis, FilePen, Plus, Shuffle, TextCursorInput, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { recordAddress } from "../../addresses";
import { IconButton } from "../../ui/button";
import { Menu, MenuItem } from "../../ui/menu";
import { allows } from "../state/allowed";
import type { RecordForm } from "../state/use-record-form";

export type AfterSave = "stay" | "close" | "another" | "copy";

interface FormMenuProps {
  editor: RecordForm;
  isReadOnly: boolean;
  onSave(then: AfterSave, draft?: boolean): void;
  onDelete(): void;
  /** Left out for those who may not change definitions. */
  onAddField?(): void;
}

export function FormMenu({ editor, isReadOnly, onSave, onDelete, onAddField }: FormMenuProps): ReactNode {
  const t = useTranslations("form");
  const router = useRouter();
  const { model, record } = editor.main;
  const canAddMore = model.actions.includes("create") && !model.singleton;
  const isStored = record?.model === model.key;
  // The other subtype's form starts from the stored record, so this form is saved first.
  const become = async (key: string): Promise<void> => {
    if (record && (!editor.isDirty || (await editor.save()))) {
      router.push(`${recordAddress(record)}?as=${key}`);
    }
  };
  const items = [
    !model.singleton &&
      !isReadOnly && { icon: CornerUpLeft, label: t("saveAndClose"), act: () => onSave("close") },
    model.drafts && !record && { icon: FilePen, label: t("saveAsDraft"), act: () => onSave("stay", true) },
    canAddMore && !isReadOnly && { icon: Plus, label: t("saveAndAdd"), act: () => onSave("another") },
    canAddMore && isStored && { icon: Copy, label: t("saveAsNew"), act: () => onSave("copy") },
    ...(isStored && !record.locked && allows(editor.main, "update") ? model.alternatives : []).map(
      ({ key, label }) => ({
        icon: Shuffle,
        label: t("become", { model: label }),
        act: () => become(key),
      }),
    ),
    onAddField && { icon: TextCursorInput, label: t("addField"), act: onAddField },
    record &&
      !model.singleton &&
      allows(editor.main, "delete") && { icon: Trash2, label: t("delete"), act: onDelete, danger: true },
  ].flatMap((item) => item || []);
  return (
    items.length > 0 && (
      <Menu trigger={<IconButton icon={Ellipsis} label={t("more")} />}>
        {items.map(({ icon, label, act, ...rest }) => (
          <MenuItem key={label} icon={icon} onClick={act} {...rest}>
            {label}
          </MenuItem>
        ))}
      </Menu>
    )
  );
}
