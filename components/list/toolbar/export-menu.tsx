"use client";

import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactElement, type ReactNode, useState } from "react";
import { retryImport } from "../../ui/retry-import";
import { Popover } from "../../ui/popover";
import type { Exported } from "./export-choices";

const ExportChoices = dynamic(() => retryImport(() => import("./export-choices")));

export function ExportMenu({ trigger, ...exported }: Exported & { trigger: ReactElement }): ReactNode {
  const t = useTranslations("exporting");
  const [isOpen, setOpen] = useState(false);
  return (
    <Popover label={t("title")} align="end" trigger={trigger} open={isOpen} onOpenChange={setOpen}>
      <ExportChoices {...exported} onStarted={() => setOpen(false)} />
    </Popover>
  );
}
