"use client";

import { Copy } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useRef } from "react";
import { Button } from "../ui/button";
import { errorToast, toast } from "../ui/toast";

/** Statements for the tables' owner to run. */
export function IndexAdvice({ statements }: { statements: string[] }): ReactNode {
  const t = useTranslations("tables.indexes");
  const list = useRef<HTMLDivElement>(null);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(statements.join("\n"));
      toast(t("copied"));
    } catch {
      // A site that is served without HTTPS has no clipboard.
      if (list.current) getSelection()?.selectAllChildren(list.current);
      errorToast(t("notCopied"));
    }
  };
  return (
    <section aria-label={t("title")} className="space-y-2 pt-3">
      <div className="flex items-center gap-2">
        <h2 className="me-auto text-base font-semibold">{t("title")}</h2>
        <Button icon={Copy} onClick={copy}>
          {t("copy")}
        </Button>
      </div>
      <p className="text-muted">{t("body")}</p>
      <div ref={list} dir="ltr" className="space-y-1.5 rounded-lg border bg-panel p-3">
        {statements.map((statement) => (
          <code key={statement} className="block text-xs wrap-anywhere">
            {statement}
          </code>
        ))}
      </div>
    </section>
  );
}
