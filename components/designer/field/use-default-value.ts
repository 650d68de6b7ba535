import { useEffect, useState } from "react";
import type { RecordLink } from "@/lib/problems";
import type { RecordData } from "@/lib/records/record";
import { useApi } from "../../api";

/** A saved default in the form that its input needs. A reference's default is only an id, so its title is fetched. */
export function useDefaultValue(value: unknown, targets: string[]): unknown {
  const api = useApi();
  const [link, setLink] = useState<RecordLink>();
  const id = targets.length > 0 && typeof value === "string" ? value : undefined;
  const keys = targets.join();
  useEffect(() => {
    for (const key of id ? keys.split(",") : []) {
      api<RecordData>("GET", `models/${key}/records/${id}?mostLinks=1`).then(
        ({ model, title }) => setLink({ id: String(id), model, title }),
        () => undefined,
      );
    }
  }, [api, id, keys]);
  return !id ? value : link?.id === id ? link : { id, model: "", title: "…" };
}
