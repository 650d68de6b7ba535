"use client";

import { FileSpreadsheet, LoaderCircle, RotateCw } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { JobView } from "@/lib/jobs/queue";
import type { ImportPreview } from "@/lib/transfer/import/preview";
import { queryOf } from "../api";
import { AutomationChoice } from "../bulk/automation-choice";
import { useViewerLocale } from "../locale";
import { Problems } from "../problems";
import { Button } from "../ui/button";
import { useAction } from "../use-action";
import { type Destination, firstChoices, lacksMatch, may } from "./choices";
import { DropArea, FileButton } from "./file-chooser";
import { FileSettings } from "./file-settings";
import { ImportRun } from "./import-run";
import { LeftOutRows } from "./left-out-rows";
import { MatchChoice } from "./match-choice";
import { NumberChoice } from "./number-choice";
import { PreviewTable } from "./preview-table";
import { Questions } from "./questions";
import { importPath, previewPath, useSendFile } from "./requests";
import { usePreview } from "./use-preview";

function FileLine({
  file,
  preview,
  isLoading,
  onFile,
}: {
  file: File;
  preview?: ImportPreview;
  isLoading: boolean;
  onFile(file: File): void;
}): ReactNode {
  const t = useTranslations("importing");
  return (
    <div className="flex items-center gap-3">
      <span className="grid size-9 shrink-0 place-items-center rounded-md bg-accent-soft text-accent">
        {isLoading ? <LoaderCircle className="animate-spin" /> : <FileSpreadsheet />}
      </span>
      <div className="min-w-0 flex-1">
        <h2 className="truncate font-medium">{file.name}</h2>
        <p role="status" className="text-xs text-muted">
          {isLoading
            ? t("reading")
            : preview && t("size", { rows: preview.size, columns: preview.columns.length })}
        </p>
      </div>
      <FileButton onFile={onFile}>{t("changeFile")}</FileButton>
    </div>
  );
}

/** One file, from its preview to its summary. */
export function FileImport({
  into,
  file,
  onFile,
}: {
  into: Destination;
  file: File;
  onFile(file: File): void;
}): ReactNode {
  const t = useTranslations("importing");
  const { timeZone } = useViewerLocale();
  const [choices, setChoices] = useState(() => firstChoices(file));
  const [run, setRun] = useState<JobView>();
  const [isDryRun, setDryRun] = useState(false);
  const { preview, refusal, isLoading, retry } = usePreview(file, previewPath(into, choices, timeZone));
  const send = useSendFile(file);
  const starting = useAction();

  const start = (dryRun: boolean): Promise<void> =>
    starting.run(async () => {
      setDryRun(dryRun);
      setRun(undefined);
      const query = queryOf({
        dryRun: String(dryRun),
        fileName: file.name,
        automations: choices.skipsAutomations ? "false" : undefined,
      });
      setRun(await send<JobView>(`${importPath(into, choices, timeZone)}&${query}`));
    });
  const replaceFile = (chosen: File): void => {
    setRun(undefined);
    starting.clear();
    // The rows of a corrected file may have other numbers.
    setChoices({ ...choices, keepRows: [], skipRows: [] });
    onFile(chosen);
  };
  if (run) {
    const back = <Button onClick={() => setRun(undefined)}>{t("back")}</Button>;
    return (
      <ImportRun
        key={run.id}
        job={run}
        whenFailed={
          <>
            <FileButton variant="primary" onFile={replaceFile}>
              {t("chooseCorrected")}
            </FileButton>
            {back}
          </>
        }
        whenChecked={
          <>
            <Button variant="primary" onClick={() => start(false)}>
              {t("importNow")}
            </Button>
            {back}
          </>
        }
      />
    );
  }

  const isRead = refusal.length === 0;
  // The refusal may be about a column's options or a kept row, so those must stay editable.
  const shown =
    isRead || Object.keys(choices.columns).length + choices.keepRows.length > 0 ? preview : undefined;
  const unsettled = shown?.columns.filter(({ problem }) => problem).map(({ name }) => name) ?? [];
  const obstacle =
    unsettled.length > 0
      ? t("unsettled", { count: unsettled.length, columns: unsettled.join(", ") })
      : shown?.questions.some(({ isAnswered }) => !isAnswered)
        ? t("answerNeeded")
        : lacksMatch(into, choices, shown?.columns)
          ? t("matchNeeded")
          : !into.model && !choices.name.trim()
            ? t("nameNeeded")
            : shown?.problems[0]?.message;
  const isReady = isRead && !isLoading && !obstacle;
  const action = (dryRun: boolean) => ({
    busy: starting.busy && isDryRun === dryRun,
    disabled: !isReady || (starting.busy && isDryRun !== dryRun),
    onClick: () => start(dryRun),
  });
  const choosing = { choices, onChange: setChoices };
  return (
    <DropArea onFile={replaceFile}>
      <div className="relative flex-1 space-y-5 overflow-y-auto p-4 md:px-8 md:py-6">
        <FileLine file={file} preview={shown} isLoading={isLoading} onFile={replaceFile} />
        <Problems problems={refusal} />
        {refusal.some(({ code }) => code === "internal" || code === "not_signed_in") && (
          <Button icon={RotateCw} onClick={retry}>
            {t("retry")}
          </Button>
        )}
        <FileSettings isNew={!into.model} preview={preview} refusal={refusal} {...choosing} />
        {shown && (
          <>
            {into.model && may("update", into.model) && (
              <MatchChoice mayAdd={may("create", into.model)} columns={shown.columns} {...choosing} />
            )}
            <NumberChoice columns={shown.columns} {...choosing} />
            {into.model?.automated && (
              <AutomationChoice
                areOn={!choices.skipsAutomations}
                onChange={(areOn) => setChoices({ ...choices, skipsAutomations: !areOn })}
              />
            )}
            <Questions preview={shown} {...choosing} />
            <PreviewTable into={into} preview={shown} {...choosing} />
            <LeftOutRows preview={shown} {...choosing} />
          </>
        )}
      </div>
      <footer className="shrink-0 space-y-2 border-t px-4 py-2.5 md:px-8">
        <Problems problems={starting.problems} />
        <div className="flex flex-wrap items-center justify-end gap-2">
          <p role="status" className="me-auto text-muted">
            {shown && obstacle}
          </p>
          <Button {...action(true)}>{t("check")}</Button>
          <Button variant="primary" {...action(false)}>
            {shown ? t("start", { count: shown.size }) : t("title")}
          </Button>
        </div>
      </footer>
    </DropArea>
  );
}
