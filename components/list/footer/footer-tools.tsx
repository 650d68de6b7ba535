"use client";

import { Keyboard, Sigma } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, startTransition, useState } from "react";
import { Button, IconButton } from "../../ui/button";
import { retryImport } from "../../ui/retry-import";
import { useList } from "../controller/list-context";
import { totalsOf, withUsualTotals } from "../columns/totals";

const ShortcutsDialog = dynamic(() => retryImport(() => import("../shortcuts/shortcuts-dialog")));

export function TotalsButton(): ReactNode {
  const t = useTranslations("totals");
  const { all, arrange } = useList().columns;
  const isShown = totalsOf(all).length > 0;
  const toggled = isShown ? all.map((column) => ({ ...column, total: undefined })) : withUsualTotals(all);
  if (!isShown && totalsOf(toggled).length === 0) return null;
  return (
    <Button
      variant="ghost"
      icon={Sigma}
      aria-pressed={isShown}
      className="aria-pressed:bg-accent-soft aria-pressed:text-accent"
      onClick={() => arrange(toggled)}
    >
      <span className="max-sm:sr-only">{t("title")}</span>
    </Button>
  );
}

export function ShortcutsButton(): ReactNode {
  const t = useTranslations("shortcuts");
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <IconButton
        icon={Keyboard}
        label={t("title")}
        aria-keyshortcuts="?"
        className="max-sm:hidden"
        onClick={() => startTransition(() => setOpen(true))}
      />
      {isOpen && <ShortcutsDialog onClose={() => setOpen(false)} />}
    </>
  );
}
