import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ClipboardEvent, type ReactNode, startTransition, useEffect, useRef, useState } from "react";
import { retryImport } from "../ui/retry-import";
import { queueToast } from "../ui/toast-queue";
import { pastedText } from "./pasted-text";
import type { Filled, RowsPasteProps } from "./rows-paste";

const RowsPaste = dynamic(() => retryImport(() => import("./rows-paste")), { loading: () => null });

const UNDO_MS = 8_000;

type Pasting = Pick<RowsPasteProps, "text" | "at">;

interface RowsPasting {
  open(): void;
  onPaste(event: ClipboardEvent): void;
  dialog: ReactNode;
}

/** A long text's box takes lines as they are, so only tabs make rows of what is pasted there. */
function isSeveralCells(text: string, target: Element): boolean {
  return text.includes("\t") || (text.trim().includes("\n") && !target.matches("textarea"));
}

/** Pasting from a spreadsheet into a form's inline rows. */
export function useRowsPaste(
  rows: Omit<RowsPasteProps, keyof Pasting | "onFilled" | "onClose">,
): RowsPasting {
  const t = useTranslations("paste");
  const [pasting, setPasting] = useState<Pasting>();
  const latest = useRef(rows.editor);
  const offer = useRef<AbortController>(undefined);
  useEffect(() => {
    latest.current = rows.editor;
    // From here on, it is the save that can be undone.
    if (rows.editor.isSaving) offer.current?.abort();
  });
  useEffect(() => () => offer.current?.abort(), []);

  const takeBack = (filled: Filled[]): void => {
    const editor = latest.current;
    for (const { name, before } of filled) {
      const row = editor.rows.find((one) => one.name === name);
      if (row && !before) editor.toggleRow(row);
      for (const [field, draft] of before ?? []) if (row) editor.change(row, field, draft);
    }
  };
  const onFilled = (filled: Filled[]): void => {
    offer.current = new AbortController();
    queueToast({
      ...{ title: t("filled", { count: filled.length }), type: "success", timeout: UNDO_MS },
      action: { label: t("undo"), run: () => takeBack(filled) },
      until: offer.current.signal,
    });
  };
  return {
    open: () => startTransition(() => setPasting({})),
    onPaste(event) {
      const [target, text] = [event.target as Element, event.clipboardData.getData("text/plain")];
      // React also passes on what happens in a dialog that a row has opened.
      if (!event.currentTarget.contains(target) || !isSeveralCells(text, target)) return;
      event.preventDefault();
      const cell = target.closest<HTMLTableCellElement>("tbody td:not(.row-button)");
      const row = cell?.closest("tr")?.sectionRowIndex;
      setPasting({
        text: pastedText(event.clipboardData),
        at: cell && row !== undefined ? { row, column: cell.cellIndex } : undefined,
      });
    },
    dialog: pasting && (
      <RowsPaste {...rows} {...pasting} onFilled={onFilled} onClose={() => setPasting(undefined)} />
    ),
  };
}
