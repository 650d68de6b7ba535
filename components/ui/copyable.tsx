"use client";

import { Copy } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useRef } from "react";
import { Button } from "./button";
import { toast } from "./toast";

/** Text to be taken elsewhere, such as a key or a link. */
export function Copyable({ label, text }: { label: string; text: string }): ReactNode {
  const t = useTranslations("common");
  const shown = useRef<HTMLElement>(null);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      toast(t("copied"));
    } catch {
      // A site that is served without HTTPS has no clipboard.
      if (shown.current) getSelection()?.selectAllChildren(shown.current);
    }
  };
  return (
    <div
      role="group"
      aria-label={label}
      className="flex items-start gap-2 rounded-md border bg-panel p-1.5 ps-3"
    >
      <code
        ref={shown}
        dir="ltr"
        className="min-w-0 flex-1 self-center py-1 text-xs leading-5 break-all whitespace-pre-wrap select-all"
      >
        {text}
      </code>
      <Button icon={Copy} onClick={copy}>
        {t("copy")}
      </Button>
    </div>
  );
}
