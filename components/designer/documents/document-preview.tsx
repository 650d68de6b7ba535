"use client";

import clsx from "clsx";
import { FileDown, FileText } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { DOCUMENT_STYLES } from "@/lib/documents/html/styles";
import type { DocumentPreview as Preview } from "@/lib/schema/document-preview";
import { parseJson, stringifyJson } from "@/lib/json";
import type { RecordLink, WordedProblem } from "@/lib/problems";
import { problemsOf, useApi } from "../../api";
import { askAfter } from "../../ask-after";
import { documentAddress } from "../../documents/address";
import { Problems } from "../../problems";
import { buttonStyle } from "../../ui/button";
import { Select } from "../../ui/controls";
import { EmptyState } from "../../ui/empty-state";
import type { Patch } from "../editing/patches";
import { useEditing } from "./editing";

const TYPING_PAUSE_MS = 250;
const PIXELS_PER_MM = 96 / 25.4;

/** The page, scaled to fit. A shadow root keeps its styles and the app's apart. */
function Sheet({ html, widthMm }: { html: string; widthMm: number }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const { current: element } = host;
    if (!element) return;
    const root = element.shadowRoot ?? element.attachShadow({ mode: "open" });
    const styles = new CSSStyleSheet();
    // The server has escaped every text in it.
    root.innerHTML = html;
    root.adoptedStyleSheets = [styles];
    const observer = new ResizeObserver(() => {
      const zoom = Math.min(1, element.clientWidth / (widthMm * PIXELS_PER_MM));
      styles.replaceSync(
        `${DOCUMENT_STYLES} .sheet { width: ${widthMm}mm; min-height: 200mm; padding: 17mm; margin: auto; zoom: ${zoom}; }`,
      );
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [html, widthMm]);
  return <div ref={host} className="bg-white overflow-hidden rounded-sm border" />;
}

interface DocumentPreviewProps {
  document: Patch;
  /** While the document has a fault, the last page that worked stays. */
  isBroken: boolean;
  /** Its key, if what is shown is also what is saved. */
  savedKey?: string;
}

export function DocumentPreview({ document, isBroken, savedKey }: DocumentPreviewProps): ReactNode {
  const t = useTranslations("documents.editor");
  const api = useApi();
  const { model, language } = useEditing();
  const [records, setRecords] = useState<RecordLink[]>([]);
  const [id, setId] = useState<string>();
  const [answer, setAnswer] = useState<{ request: string; preview?: Preview; problems?: WordedProblem[] }>();
  const request = stringifyJson({ document, id, language });

  useEffect(
    () =>
      askAfter(0, (signal) =>
        api<{ items: RecordLink[] }>("GET", `models/${model.key}/records?fields=`, undefined, signal).then(
          ({ items }) => setRecords(items),
          () => undefined,
        ),
      ),
    [api, model.key],
  );
  useEffect(() => {
    if (isBroken) return;
    return askAfter(TYPING_PAUSE_MS, (signal) =>
      api<Preview>("POST", `models/${model.key}/document-preview`, parseJson(request), signal).then(
        (preview) => setAnswer({ request, preview }),
        (error) => void (signal.aborted || setAnswer({ request, problems: problemsOf(error) })),
      ),
    );
  }, [api, model.key, request, isBroken]);

  const page = answer?.preview?.page;
  return (
    <div aria-busy={!isBroken && answer?.request !== request} className="mx-auto max-w-[210mm] space-y-3">
      {records.length > 0 && (
        <div className="flex items-center gap-2">
          <Select
            aria-label={t("record")}
            className="flex-1"
            value={id ?? page?.record.id}
            onChange={({ target }) => setId(target.value)}
          >
            {records.map((record) => (
              <option key={record.id} value={record.id}>
                {record.title}
              </option>
            ))}
          </Select>
          {page && savedKey && (
            <a
              href={documentAddress(page.record.model, page.record.id, savedKey, "pdf")}
              target="_blank"
              title={page.name}
              className={buttonStyle()}
            >
              <FileDown />
              {t("openPdf")}
            </a>
          )}
        </div>
      )}
      <Problems problems={answer?.problems ?? []} />
      {answer?.preview && !page && (
        <EmptyState icon={FileText} title={t("noRecord")} body={t("noRecordHelp")} />
      )}
      {page && (
        <div inert={isBroken} className={clsx("transition-opacity", isBroken && "opacity-50")}>
          <Sheet html={page.html} widthMm={page.widthMm} />
        </div>
      )}
    </div>
  );
}
