import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { useRef } from "react";
import { sameJson } from "@/lib/json";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { RecordList } from "@/lib/records/read";
import { withParameters } from "../../addresses";
import { useLive } from "../../live/use-live";
import { forList, withTypes } from "../columns";
import type { ListData } from "./load-list";
import { withKeptRecords, withNewerPage } from "./page-state";
import type { ShownPage } from "./use-shown-page";

/** The same list, narrowed to some records on whichever page they are. */
function pathOfRecords(listPath: string, ids: string[]): string {
  const given = new URLSearchParams(listPath.split("?")[1]).get("filter")?.trim() || "true";
  const filter = `(${given}) and _id in ${JSON.stringify(ids)}`;
  return withParameters(listPath, { filter, limit: String(ids.length), cursor: null, count: null });
}

/** Keeps a page up to date with what others save. */
export function useLivePage(
  model: ModelView,
  { page: fetched, livePath }: ListData,
  { keptIds, isRevisited, change }: ShownPage,
  isInUse: (id: string) => boolean,
): void {
  const t = useTranslations("list");
  const router = useRouter();
  // Values of a changed model may not fit the columns on screen, so the whole screen is fetched instead.
  const outdated = useRef<RecordList>(undefined);
  useLive<ModelView>(livePath && `models/${model.key}`, ({ status, body }, isFirst) => {
    if (isFirst && status === 200 && sameJson(forList(body, t("type")), model)) return;
    outdated.current = fetched;
    router.refresh();
  });

  useLive<RecordList>(
    livePath,
    ({ status, body }) => {
      if (status !== 200 || body.notice || outdated.current === fetched) return;
      const newer = { ...body, items: withTypes(model, body.items) };
      change((state) => (sameJson(state.page, newer) ? state : withNewerPage(state, newer, isInUse)));
    },
    { fetched, isUrgent: isRevisited },
  );

  useLive<RecordList>(
    livePath && keptIds.length > 0 ? pathOfRecords(livePath, keptIds) : undefined,
    ({ status, body }) => {
      if (outdated.current === fetched) return;
      change((state) => withKeptRecords(state, keptIds, status === 200 ? withTypes(model, body.items) : []));
    },
    { fetched, isUrgent: true },
  );
}
