"use client";

import { ClipboardPaste } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { useList } from "../list/controller/list-context";
import { Button } from "../ui/button";
import { retryImport } from "../ui/retry-import";
import type { ListPasteProps } from "./list-paste";
import { pastedText } from "./pasted-text";

const ListPaste = dynamic(() => retryImport(() => import("./list-paste")), { loading: () => null });

const HAS_OWN_USE = "input:not([type=checkbox]), textarea, [contenteditable], [role=dialog], main aside";

/** Pastes into the list, as Ctrl+V does anywhere on its page. */
export function PasteButton(): ReactNode {
  const t = useTranslations("paste");
  const { model, asOf, cells } = useList();
  const [pasting, setPasting] = useState<Omit<ListPasteProps, "onClose">>();
  const isOffered =
    !asOf && model.family.some(({ actions }) => actions.includes("create") || actions.includes("update"));

  const onPaste = useEffectEvent((event: ClipboardEvent) => {
    const text = pastedText(event.clipboardData);
    if (!isOffered || pasting || !text || event.defaultPrevented) return;
    if (document.activeElement?.closest(HAS_OWN_USE)) return;
    event.preventDefault();
    setPasting({ text, range: cells.range() });
  });
  useEffect(() => {
    document.addEventListener("paste", onPaste);
    return () => document.removeEventListener("paste", onPaste);
  }, []);

  return (
    isOffered && (
      <>
        <Button variant="ghost" icon={ClipboardPaste} onClick={() => setPasting({ range: cells.range() })}>
          <span className="@max-2xl/header:sr-only">{t("open")}</span>
        </Button>
        {pasting && <ListPaste {...pasting} onClose={() => setPasting(undefined)} />}
      </>
    )
  );
}
