import type { RecordList } from "@/lib/records/read";
import { useApi } from "../api";
import type { Picker } from "./field-ui";

/** Offers every record of a model, for where there is no form to narrow them. */
export function useModelPicker(modelKey: string | undefined): Picker {
  const api = useApi();
  return {
    async load(search, cursor = "", signal) {
      const query = new URLSearchParams({ search, cursor, sort: "_title", fields: "" });
      const { items, next } = await api<RecordList>(
        "GET",
        `models/${modelKey}/records?${query}`,
        undefined,
        signal,
      );
      return { items: items.map(({ id, model, title }) => ({ id, model, title })), next };
    },
  };
}
