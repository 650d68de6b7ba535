import { useState } from "react";
import { sameJson } from "@/lib/json";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { ListData } from "./load-list";
import { withNewerPage } from "./page-state";
import { agreeOn, ROW_PARAMETERS } from "./parameters";
import type { Selection } from "./use-selection";
import type { ShownPage } from "./use-shown-page";

/** When the server sends the same page again, a ticked row that it lacks stays, as it does after others' saves. */
export function useTickedRows(
  { fields }: ModelView,
  { page: fetched, query, livePath }: ListData,
  { page, change }: ShownPage,
  { ticked }: Selection,
): void {
  const now = { fetched, page, query, fields, ids: ticked.ids ?? [] };
  const [before, setBefore] = useState(now);
  if (before.page === page && sameJson(before.ids, now.ids)) return;
  setBefore(now);
  const isReloaded = before.fetched !== fetched && livePath && agreeOn(ROW_PARAMETERS, before.query, query);
  if (!isReloaded || !before.page || before.ids.length === 0) return;
  // Old values may not fit changed fields. The row is read again at once.
  const items = sameJson(before.fields, fields)
    ? before.page.items
    : before.page.items.map((record) => ({ ...record, values: {} }));
  const old = { page: { ...before.page, items }, keptIds: [] };
  change((state) => withNewerPage(old, state.page, (id) => before.ids.includes(id)));
}
