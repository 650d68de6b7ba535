import type { RecordList } from "@/lib/records/read";
import { useApi } from "../../api";
import type { Picker } from "../field-ui";

/** Offers all records of the given models, outside a form. With several models it loads one page of each. */
export function useModelPicker(modelKeys: string[]): Picker {
  const api = useApi();
  return {
    async load(search, cursor = "", signal) {
      const query = new URLSearchParams({ search, cursor, sort: "_title", fields: "" });
      const pages = await Promise.all(
        modelKeys.map((key) => api<RecordList>("GET", `models/${key}/records?${query}`, undefined, signal)),
      );
      const items = pages.flatMap((page) => page.items.map(({ id, model, title }) => ({ id, model, title })));
      return { items, next: pages.length === 1 ? (pages[0]?.next ?? null) : null };
    },
  };
}
