"use client";

import { FileJson, FileSpreadsheet, FileText, LoaderCircle } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { quoteText } from "@/lib/formula/syntax";
import { limits } from "@/lib/limits";
import { queryOf, useApi } from "../api";
import { useViewerLocale } from "../locale";
import { Problems } from "../problems";
import { useAction } from "../use-action";
import { visibleKeys } from "./columns";
import { useList } from "./list-context";

const FORMATS = [
  { format: "csv", Icon: FileText },
  { format: "xlsx", Icon: FileSpreadsheet },
  { format: "jsonl", Icon: FileJson },
] as const;

export interface Exported {
  /** Only these records, rather than all that match. */
  ids?: string[];
}

export default function ExportChoices({ ids, onStarted }: Exported & { onStarted(): void }): ReactNode {
  const { model, query, columns, asOf } = useList();
  const { filter, search } = ids ? { filter: `_id in [${ids.map(quoteText).join()}]`, search: null } : query;
  const t = useTranslations("exporting");
  const api = useApi();
  const { tag, fallbacks, timeZone } = useViewerLocale();
  const { busy, problems, run } = useAction();
  const [chosen, setChosen] = useState<string>();

  const download = async (format: string): Promise<void> => {
    setChosen(format);
    const fields = visibleKeys(columns.all).join() || "_title";
    const reader = { language: fallbacks.join(), locale: tag, timeZone };
    const asked = queryOf({ format, filter, search, sort: query.sort, asOf, fields, ...reader });
    const href = `/api/v1/models/${model.key}/export?${asked}`;
    // Only a link streams to the disk, and it could not show a refusal.
    await api("GET", `${href}&dryRun=true`);
    Object.assign(document.createElement("a"), { href, download: "" }).click();
    onStarted();
  };
  if (ids && String(filter).length > limits.formulaLength) return <p>{t("tooManyTicked")}</p>;
  return (
    <div className="space-y-2">
      <p className="text-xs text-muted">{ids ? t("helpTicked", { count: ids.length }) : t("help")}</p>
      <div className="-mx-2">
        {FORMATS.map(({ format, Icon }) => (
          <button
            key={format}
            type="button"
            className="flex w-full items-center gap-2.5 rounded-md px-2 py-1.5 text-start hover:bg-hover"
            onClick={() => busy || run(() => download(format))}
          >
            {busy && chosen === format ? (
              <LoaderCircle className="animate-spin" />
            ) : (
              <Icon className="text-muted" />
            )}
            <span className="min-w-0">
              <span className="block font-medium">{t(`${format}.name`)}</span>{" "}
              <span className="block text-xs text-muted">{t(`${format}.line`)}</span>
            </span>
          </button>
        ))}
      </div>
      <Problems problems={problems} />
    </div>
  );
}
