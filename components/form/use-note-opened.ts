import { useEffect } from "react";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../addresses";
import { useApi } from "../api";

/** Puts a record on the user's list of what they last opened. */
export function useNoteOpened(record: RecordData | undefined): void {
  const api = useApi();
  const path = record && recordPath(record);
  useEffect(() => {
    // A gap in that list is not worth interrupting anyone for.
    if (path) api("PUT", `${path}/opened`).catch(() => undefined);
  }, [api, path]);
}
