"use client";

import { Database, type LucideIcon, Merge, Pencil, Play, Plus, RotateCcw, Trash2, Undo2 } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { HistoryEntry } from "@/lib/records/history";
import type { RecordData } from "@/lib/records/record";
import { recordAddress } from "../addresses";
import { Moment } from "../moment";
import { RecordLinks } from "../problems";
import { Changes } from "./changes";
import { isNoticed, kindOf, useHeading } from "./entries";
import { TimelineEntry } from "./timeline-entry";

const ICONS: Record<HistoryEntry["action"], LucideIcon> = {
  create: Plus,
  update: Pencil,
  revert: Undo2,
  delete: Trash2,
  restore: RotateCcw,
  found: Database,
  external: Database,
};

interface VersionEntryProps {
  entry: HistoryEntry;
  record: RecordData;
  model: ModelView;
  /** All that the history mentions. */
  models: ModelView[];
  onRevert?(): void;
}

/** One version of a record, with what it changed. */
export function VersionEntry({ entry, record, model, models, onRevert }: VersionEntryProps): ReactNode {
  const t = useTranslations("history");
  const headingOf = useHeading();
  const { action, at, changes, merge } = entry;
  const details = (
    <>
      <span>
        {isNoticed(entry) && `${t("noticed")} `}
        {action === "delete" || model.table ? (
          <Moment at={at} />
        ) : (
          <a
            href={`${recordAddress(record)}?asOf=${at}`}
            title={t("view")}
            className="rounded-xs hover:underline"
          >
            <Moment at={at} />
          </a>
        )}
      </span>
      {entry.apiKey && <span>{t("apiKey", { name: entry.apiKey })}</span>}
      {onRevert && (
        <button type="button" className="link min-h-6" onClick={onRevert}>
          {t("revert")}
        </button>
      )}
    </>
  );
  return (
    <TimelineEntry
      icon={merge ? Merge : entry.via && action === "update" ? Play : ICONS[action]}
      heading={headingOf(entry)}
      details={details}
    >
      {merge && merge.records.length > 0 && (
        <p className="mb-1.5 grid grid-cols-[5rem_1fr] gap-x-3 @sm:grid-cols-[8rem_1fr]">
          <span className="text-muted">{t(`mergeRoles.${merge.role}`)}</span>{" "}
          <span className="min-w-0">
            <RecordLinks records={merge.records} />
          </span>
        </p>
      )}
      <Changes changes={changes} kind={kindOf(entry)} model={model} models={models} />
    </TimelineEntry>
  );
}
