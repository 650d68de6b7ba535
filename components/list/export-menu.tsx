"use client";

import { Download } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { Button } from "../ui/button";
import { Popover } from "../ui/popover";
import type { Shown } from "./export-choices";

const ExportChoices = dynamic(() => import("./export-choices"), { loading: () => <div className="h-44" /> });

export function ExportMenu(shown: Shown): ReactNode {
  const t = useTranslations("exporting");
  const [isOpen, setOpen] = useState(false);
  const trigger = (
    <Button variant="ghost" icon={Download}>
      <span className="max-sm:sr-only">{t("title")}</span>
    </Button>
  );
  return (
    <Popover label={t("title")} align="end" trigger={trigger} open={isOpen} onOpenChange={setOpen}>
      <ExportChoices shown={shown} onStarted={() => setOpen(false)} />
    </Popover>
  );
}
