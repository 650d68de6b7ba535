"use client";

import { History } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { ToolButton } from "../list/toolbar/tool-button";
import { retryImport } from "../ui/retry-import";
import { Popover } from "../ui/popover";

const MomentPicker = dynamic(() => retryImport(() => import("./moment-picker")), {
  loading: () => <div className="h-32" />,
});

export function AsOfButton({
  hasPast,
  asOf,
  onPick,
}: {
  hasPast: boolean;
  asOf?: string;
  onPick(asOf: string | null): void;
}): ReactNode {
  const t = useTranslations("past");
  const [isOpen, setOpen] = useState(false);
  const trigger = <ToolButton label={t("button")} icon={History} />;
  const pick = (picked: string | null): void => {
    setOpen(false);
    onPick(picked);
  };
  return (
    <Popover label={t("button")} align="end" trigger={trigger} open={isOpen} onOpenChange={setOpen}>
      {hasPast ? <MomentPicker asOf={asOf} onPick={pick} /> : <p className="text-muted">{t("unknown")}</p>}
    </Popover>
  );
}
