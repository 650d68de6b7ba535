import { useEffect, useEffectEvent } from "react";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { ApiError, useApi } from "../../api";
import { askAfter } from "../../ask-after";
import { wasFetchedAhead } from "../../shell/pages-ahead";

/** A page that was fetched ahead may have missed a save. Then `onOutdated` is called, one request after it opens. */
export function useArrivalCheck(record: RecordData | undefined, onOutdated: () => void): void {
  const api = useApi();
  const tell = useEffectEvent(onOutdated);
  const check = useEffectEvent(async (signal: AbortSignal) => {
    if (!record || !wasFetchedAhead(location.pathname)) return;
    const isOutdated = await api<RecordData>(
      "GET",
      `${recordPath(record)}?mostLinks=1`,
      undefined,
      signal,
    ).then(
      ({ version }) => version !== record.version,
      (error) => error instanceof ApiError && [403, 404].includes(error.status),
    );
    if (isOutdated && !signal.aborted) tell();
  });
  useEffect(() => askAfter(0, (signal) => check(signal)), []);
}
