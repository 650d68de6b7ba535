import { useTranslations } from "next-intl";
import { type ReactNode, use, useEffect, useState } from "react";
import type { Count } from "@/lib/query/count";
import type { SavedView } from "@/lib/views";
import { queryOf, useApi } from "../api";
import { FrameContext } from "../shell/frame";
import { ModelIcon } from "../shell/model-icon";
import { viewAddress } from "../views/address";
import { Section } from "./section";

export type CountedView = Pick<SavedView, "id" | "model" | "name" | "filter" | "search">;

/** By the view's address. They are fetched after the page, and one at a time, so that a slow one holds up little. */
function useCounts(views: CountedView[]): Record<string, Count | undefined> {
  const api = useApi();
  const [counts, setCounts] = useState<Record<string, Count | undefined>>({});
  const wanted = JSON.stringify(
    views.map((view) => {
      const query = queryOf({ filter: view.filter, search: view.search, count: "fast", limit: "1" });
      return [viewAddress(view), `models/${view.model}/records?${query}&fields=`];
    }),
  );
  useEffect(() => {
    const loading = new AbortController();
    const { signal } = loading;
    const load = async (): Promise<void> => {
      for (const [address, path] of JSON.parse(wanted) as [string, string][]) {
        // The view itself says what is wrong, when it is opened.
        const list = await api<{ count: Count }>("GET", path, undefined, signal).catch(() => undefined);
        if (signal.aborted) return;
        setCounts((old) => ({ ...old, [address]: list?.count }));
      }
    };
    void load();
    return () => loading.abort();
  }, [api, wanted]);
  return counts;
}

export function ViewCounts({ views }: { views: CountedView[] }): ReactNode {
  const t = useTranslations("home");
  const { models } = use(FrameContext);
  const counts = useCounts(views);
  const textOf = ({ value, exact, more }: Count): string =>
    t(exact ? "viewCount.exact" : more ? "viewCount.more" : "viewCount.about", {
      count: exact ? value : Number(value.toPrecision(2)),
    });
  return (
    views.length > 0 && (
      <Section title={t("views")}>
        <ul className="grid gap-2 sm:grid-cols-[repeat(auto-fill,minmax(15rem,1fr))]">
          {views.map((view) => {
            const [href, model] = [viewAddress(view), models.find(({ key }) => key === view.model)];
            const count = counts[href];
            return (
              <li key={href} aria-busy={!(href in counts) || undefined} className="min-w-0">
                <a
                  href={href}
                  title={model?.plural}
                  className="flex h-10 items-center gap-2 rounded-lg border px-3 hover:border-edge hover:bg-panel"
                >
                  {model && <ModelIcon model={model} />}
                  <bdi className="truncate font-medium">{view.name}</bdi>
                  <span className="ms-auto shrink-0 text-muted tabular-nums">{count && textOf(count)}</span>
                </a>
              </li>
            );
          })}
        </ul>
      </Section>
    )
  );
}
