"use client";

import { Activity, FileSpreadsheet } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { ScreenHeader } from "../shell/screen-header";
import { buttonStyle } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import type { Destination } from "./choices";
import { DropArea, FileButton } from "./file-chooser";
import { FileImport } from "./file-import";

export function ImportScreen({ into }: { into: Destination }): ReactNode {
  const t = useTranslations("importing");
  const pageName = useTranslations("settingsPages");
  const [file, setFile] = useState<File>();
  const { model } = into;
  const parent = model
    ? { href: `/m/${model.key}`, label: model.plural }
    : { href: "/settings/models", label: pageName("models") };
  return (
    <>
      <ScreenHeader title={t(model ? "title" : "newTitle")} parent={parent}>
        <a href="/settings/jobs" className={buttonStyle("ghost")}>
          <Activity />
          <span className="max-sm:sr-only">{t("earlier")}</span>
        </a>
      </ScreenHeader>
      {file ? (
        // A corrected file of the same name keeps the choices made for it.
        <FileImport key={file.name} into={into} file={file} onFile={setFile} />
      ) : (
        <DropArea onFile={setFile}>
          <div className="m-4 grid flex-1 place-items-center overflow-y-auto rounded-lg border border-dashed border-edge md:m-8">
            <EmptyState icon={FileSpreadsheet} title={t("drop")} body={t(model ? "dropBody" : "dropBodyNew")}>
              <FileButton variant="primary" onFile={setFile}>
                {t("chooseFile")}
              </FileButton>
            </EmptyState>
          </div>
        </DropArea>
      )}
    </>
  );
}
