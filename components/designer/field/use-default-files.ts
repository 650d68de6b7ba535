import { useEffect, useState } from "react";
import { fileIds, type FileValue } from "@/lib/fields/file";
import { useApi } from "../../api";

/** A saved default has only its files' ids, so their names are fetched. */
export function useDefaultFiles(value: unknown): FileValue[] {
  const api = useApi();
  const [known, setKnown] = useState<FileValue[]>([]);
  const ids = fileIds(value).join();
  useEffect(() => {
    if (!ids) return;
    const details = ids.split(",").map((id) => api<FileValue>("GET", `files/${id}/details`));
    Promise.all(details).then(setKnown, () => undefined);
  }, [api, ids]);
  return known.filter(({ id }) => ids.includes(id));
}
