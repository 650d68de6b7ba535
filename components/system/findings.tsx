"use client";

import { CircleCheck } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { SystemReport } from "@/lib/server/system";
import { Notice } from "../ui/notice";

export function Findings({ report: { ok, findings } }: { report: SystemReport }): ReactNode {
  const t = useTranslations("system");
  return (
    <div className="space-y-2">
      {ok && (
        <p className="flex items-center gap-2 rounded-md border p-3 font-medium">
          <CircleCheck className="text-accent" />
          {t("ok")}
        </p>
      )}
      {findings.map(({ level, message, remedy }) => (
        <Notice key={message} tone={level === "problem" ? "error" : "info"}>
          <p className="font-medium">{message}</p>
          <p>{remedy}</p>
        </Notice>
      ))}
    </div>
  );
}
