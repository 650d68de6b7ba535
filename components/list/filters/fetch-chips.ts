import type { RecordList } from "@/lib/records/read";
import { type Api, ApiError } from "../../api";
import { type Chips, readChips } from "./read-chips";
import { fetchFilterScope } from "./use-filter-scope";

/** The chips that `loadChips` gives on the server, through the API. */
export async function fetchChips(
  api: Api,
  modelKey: string,
  filter: string,
  siteTimeZone: string,
): Promise<Chips> {
  return readChips(filter, await fetchFilterScope(api, modelKey), siteTimeZone, (key, byId) =>
    api<RecordList>("GET", `models/${key}/records?${new URLSearchParams({ filter: byId, fields: "" })}`).then(
      ({ items }) => items,
      (error) => (error instanceof ApiError && error.status > 0 ? [] : Promise.reject(error)),
    ),
  );
}
