"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { ModelSummary } from "@/lib/records/model-view";
import type { Opened } from "@/lib/records/recent";
import { recordAddress, recordKey } from "../addresses";
import { Moment } from "../moment";
import { Link } from "../ui/link";

const SHOWN = 10;

export function RecentlyOpened({
  records,
  models,
}: {
  records: Opened[];
  models: ModelSummary[];
}): ReactNode {
  const t = useTranslations("home");
  if (records.length === 0) return null;
  return (
    <section aria-label={t("recent")}>
      <h2 className="mb-2.5 font-semibold">{t("recent")}</h2>
      <ul className="divide-y overflow-hidden rounded-lg border">
        {records.slice(0, SHOWN).map(({ id, model, title, at }) => (
          <li key={recordKey({ model, id })}>
            <Link
              href={recordAddress({ model, id })}
              className="flex h-9 items-center gap-3 px-3 -outline-offset-2 hover:bg-panel"
            >
              <span className="truncate font-medium">{title}</span>
              <span className="shrink-0 text-muted">{models.find(({ key }) => key === model)?.label}</span>
              <span className="ms-auto shrink-0 text-xs text-muted max-sm:hidden">
                <Moment at={at} />
              </span>
            </Link>
          </li>
        ))}
      </ul>
    </section>
  );
}
