"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { Button } from "../../ui/button";
import type { AfterSave } from "../actions/form-menu";
import type { Part } from "../state/parts";

interface SaveButtonsProps {
  main: Part;
  busy: boolean;
  onSave(then: AfterSave, draft?: boolean): void;
}

/** Submitting a draft's form keeps it a draft, so that it is only ever finished on purpose. */
export function SaveButtons({ main: { model, record }, busy, onSave }: SaveButtonsProps): ReactNode {
  const t = useTranslations("form");
  const isDraft = record?.draft === true;
  return (
    <>
      {model.drafts && !record ? (
        <Button className="max-md:hidden" onClick={() => onSave("stay", true)}>
          {t("saveAsDraft")}
        </Button>
      ) : (
        !model.singleton &&
        !isDraft && (
          <Button className="max-md:hidden" onClick={() => onSave("close")}>
            {t("saveAndClose")}
          </Button>
        )
      )}
      <Button
        type="submit"
        variant={isDraft ? "secondary" : "primary"}
        busy={busy}
        title={t("saveShortcut")}
        aria-keyshortcuts="Control+S Meta+S"
      >
        {t("save")}
      </Button>
      {isDraft && (
        <Button variant="primary" className="max-md:hidden" onClick={() => onSave("stay", false)}>
          {t("finish")}
        </Button>
      )}
    </>
  );
}
