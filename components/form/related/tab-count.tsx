"use client";

import { type ReactNode, useState } from "react";
import { formatNumber } from "@/lib/i18n/numbers";
import type { Count } from "@/lib/query/count";
import type { RecordList } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { useLive } from "../../live/use-live";
import { useViewerLocale } from "../../locale";

/** How many records a tab has. All the tabs' counts come with one poll for changes, after the page is drawn. */
export function TabCount({ record, relation }: { record: RecordData; relation: string }): ReactNode {
  const locale = useViewerLocale();
  const [count, setCount] = useState<Count>();
  useLive<RecordList>(
    `${recordPath(record)}/related/${relation}?fields=&limit=1&count=fast`,
    ({ status, body }) => setCount(status === 200 ? body.count : undefined),
    { isUrgent: true },
  );
  if (!count) return null;
  const { value, exact, more } = count;
  const number = formatNumber(String(exact ? value : Number(value.toPrecision(2))), locale);
  return (
    <span dir="ltr" className="rounded-full bg-hover px-1.5 text-xs leading-5 text-muted tabular-nums">
      {exact ? number : more ? `${number}+` : `≈${number}`}
    </span>
  );
}
