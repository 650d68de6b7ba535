"use client";

import { Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ModelSummary } from "@/lib/records/describe/model-summary";
import { Dialog, DialogBody } from "../../ui/dialog";

interface ModelChoiceProps {
  models: ModelSummary[];
  onPick(key: string): void;
  onClose(): void;
}

/** Asks which model a new record should be of. */
export function ModelChoice({ models, onPick, onClose }: ModelChoiceProps): ReactNode {
  const t = useTranslations("form");
  return (
    <Dialog title={t("whichModel")} onClose={onClose}>
      <DialogBody>
        {models.length === 0 && <p className="text-muted">{t("noModelToAdd")}</p>}
        <ul className="space-y-2 empty:hidden">
          {models.map(({ key, label }) => (
            <li key={key}>
              <button
                type="button"
                className="flex w-full items-center gap-2.5 rounded-lg border p-2.5 text-start font-medium hover:border-edge hover:bg-panel"
                onClick={() => onPick(key)}
              >
                <Plus className="text-accent" />
                {label}
              </button>
            </li>
          ))}
        </ul>
      </DialogBody>
    </Dialog>
  );
}
