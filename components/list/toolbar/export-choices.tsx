"use client";

import { FileJson, FileSpreadsheet, FileText, LoaderCircle } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useState } from "react";
import type { Count } from "@/lib/query/count";
import { problemsOf, queryOf, useApi } from "../../api";
import { useViewerLocale } from "../../locale";
import { Problems } from "../../problems";
import { useAction } from "../../use-action";
import { visibleKeys } from "../columns";
import { useList } from "../controller/list-context";
import { useDownloadExport } from "../../bulk/use-download-export";
import { RecordCount } from "../footer/record-count";
import type { Selection, Ticked } from "../controller/use-selection";

const FORMATS = [
  { format: "csv", Icon: FileText },
  { format: "xlsx", Icon: FileSpreadsheet },
  { format: "jsonl", Icon: FileJson },
] as const;

export interface Exported {
  /** Only these records, rather than all that match. */
  selection?: Selection;
}

interface ContentsProps {
  path: string;
  ticked?: Ticked;
  help: string;
  /** How many records the list has led the user to expect. */
  expected?: number;
}

/** Which records the file would have, and how many. */
function Contents({ path, ticked, help, expected = 0 }: ContentsProps): ReactNode {
  const t = useTranslations();
  const api = useApi();
  const [answer, setAnswer] = useState<{ count?: Count; problem?: string }>();
  // No tick can change while this is open.
  const [body] = useState(ticked ?? {});
  useEffect(() => {
    const asking = new AbortController();
    api<{ count: Count }>("POST", `${path}&fields=_id&dryRun=true&count=exact`, body, asking.signal).then(
      setAnswer,
      (error) => asking.signal.aborted || setAnswer({ problem: problemsOf(error)[0]?.message ?? "" }),
    );
    return () => asking.abort();
  }, [api, path, body]);
  const { count, problem } = answer ?? {};
  return (
    <div aria-live="polite" aria-busy={!answer} className="space-y-0.5">
      <p className={count ? "font-medium" : "text-muted"}>
        {count ? (
          <RecordCount count={count} />
        ) : problem === undefined ? (
          t("bulk.counting")
        ) : (
          t("filters.noCounts", { reason: problem })
        )}
      </p>
      <p className="text-xs text-muted">{help}</p>
      {count && count.value < expected && <p className="text-xs text-warning">{t("exporting.someBarred")}</p>}
    </div>
  );
}

export default function ExportChoices({ selection, onStarted }: Exported & { onStarted(): void }): ReactNode {
  const { model, query, columns, page, asOf } = useList();
  const { filter, search } = query;
  const ticked = selection?.ticked;
  const downloadExport = useDownloadExport();
  const t = useTranslations("exporting");
  const { tag, fallbacks, timeZone } = useViewerLocale();
  const { busy, problems, run } = useAction();
  const [chosen, setChosen] = useState<string>();

  const pathWith = (more: Record<string, string | null> = {}): string =>
    `/api/v1/models/${model.key}/export?${queryOf({ filter, search, asOf, ...more })}`;
  const download = async (format: string): Promise<void> => {
    setChosen(format);
    const fields = `${visibleKeys(columns.all).join() || "_title"},_ref`;
    const reader = { language: fallbacks.join(), locale: tag, timeZone };
    await downloadExport(
      pathWith({ format, sort: query.sort, fields, ...reader }),
      `${model.key}.${format}`,
      ticked,
    );
    onStarted();
  };
  return (
    <div className="space-y-2">
      <Contents
        path={pathWith()}
        ticked={ticked}
        help={t(ticked ? "helpTicked" : "help")}
        expected={selection?.count ?? (page?.count?.exact ? page.count.value : undefined)}
      />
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
