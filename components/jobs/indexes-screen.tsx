"use client";

import { Gauge } from "lucide-react";
import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { type ReactNode, useEffect } from "react";
import { formatSize } from "@/lib/fields/file";
import type { IndexView } from "@/lib/indexes/list";
import { limits } from "@/lib/limits";
import { useViewerLocale } from "../locale";
import { Moment } from "../moment";
import { ScreenHeader } from "../shell/screen-header";
import { Badge } from "../ui/badge";
import { EmptyState } from "../ui/empty-state";

const STATE_COLORS = { waiting: "gray", building: "blue", ready: "green", capped: "orange", refused: "red" };

const REFRESH_MS = 2_000;

function IndexRow({ index }: { index: IndexView }): ReactNode {
  const t = useTranslations("indexes");
  const locale = useViewerLocale();
  const { purpose, state, bytes, lastUsedAt } = index;
  const names = index.fields.map(({ key, label }) => label ?? t("systemField", { key }));
  return (
    <li className="flex flex-wrap items-center gap-x-4 gap-y-1 px-4 py-2.5">
      <div className="min-w-0 flex-1">
        <p className="font-medium">
          {t(`purposes.${purpose}`, { fields: new Intl.ListFormat(locale.language).format(names) })}
        </p>
        <p className="text-xs text-muted">
          {lastUsedAt ? t.rich("lastUsed", { at: () => <Moment at={lastUsedAt} /> }) : t("alwaysKept")}
        </p>
      </div>
      {state === "ready" && <span className="text-muted tabular-nums">{formatSize(bytes, locale)}</span>}
      <Badge color={STATE_COLORS[state]}>{t(`states.${state}`)}</Badge>
      {(state === "capped" || state === "refused") && (
        <p className="w-full text-xs text-muted">{t(`why.${state}`, { max: limits.automaticIndexes })}</p>
      )}
    </li>
  );
}

export function IndexesScreen({ indexes }: { indexes: IndexView[] }): ReactNode {
  const t = useTranslations("indexes");
  const title = useTranslations("settingsPages")("indexes");
  const router = useRouter();
  const models = new Map(indexes.map(({ model, plural }) => [model, plural]));

  useEffect(() => {
    if (!indexes.some(({ state }) => state === "waiting" || state === "building")) return;
    const timer = setTimeout(() => router.refresh(), REFRESH_MS);
    return () => clearTimeout(timer);
  }, [indexes, router]);

  return (
    <>
      <ScreenHeader title={title} />
      {/* It holds nothing to focus, so it takes the focus itself, to be scrolled by keyboard. */}
      <section aria-label={title} tabIndex={0} className="relative overflow-y-auto -outline-offset-2">
        <div className="mx-auto max-w-3xl space-y-6 p-4 md:p-8">
          {indexes.length === 0 ? (
            <EmptyState icon={Gauge} title={t("empty")} body={t("emptyBody")} />
          ) : (
            <p className="text-muted">{t("intro", { days: limits.indexIdleDays })}</p>
          )}
          {[...models].map(([key, plural]) => (
            <div key={key} className="space-y-2">
              <h2 className="text-base font-semibold">{plural}</h2>
              <ul className="divide-y rounded-lg border">
                {indexes
                  .filter(({ model }) => model === key)
                  .map((index) => (
                    <IndexRow key={index.name} index={index} />
                  ))}
              </ul>
            </div>
          ))}
        </div>
      </section>
    </>
  );
}
