"use client";

import { Zap } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, use } from "react";
import type { SetOff } from "@/lib/records/automator";
import { FrameContext } from "../shell/frame";
import { CheckboxRow } from "../ui/controls";

/** Without counts, it says only that there may be some. */
export function SetOffLine({ counts }: { counts?: Partial<SetOff> }): ReactNode {
  const t = useTranslations("setOff");
  const { automations = 0, messages = 0 } = counts ?? {};
  return (
    <p role="status" className="flex items-start gap-2 text-muted">
      <Zap className="mt-0.5 shrink-0" />
      {!counts
        ? t("maybe")
        : automations + messages === 0
          ? t("none")
          : t("counts", { automations, messages })}
    </p>
  );
}

interface AutomationChoiceProps {
  counts?: Partial<SetOff>;
  areOn: boolean;
  onChange(areOn: boolean): void;
}

/** Says what a change of many records sets off, and lets an administrator make it without. */
export function AutomationChoice({ counts, areOn, onChange }: AutomationChoiceProps): ReactNode {
  const t = useTranslations("setOff");
  const { isAdministrator } = use(FrameContext);
  return (
    <div>
      {isAdministrator && (
        <CheckboxRow checked={areOn} onChange={({ target }) => onChange(target.checked)}>
          {t("run")}
        </CheckboxRow>
      )}
      <SetOffLine counts={areOn ? counts : {}} />
    </div>
  );
}
