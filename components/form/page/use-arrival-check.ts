import { useRouter } from "next/navigation";
import { startTransition, useEffect, useEffectEvent, useState } from "react";
import { sameJson } from "@/lib/json";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../../addresses";
import { ApiError, useApi } from "../../api";
import { askAfter } from "../../ask-after";
import { wasFetchedAhead } from "../../shell/pages-ahead";
import { SHAPE } from "../state/parts";
import type { RecordForm } from "../state/use-record-form";

/**
 * A page that was fetched ahead may have missed a save, so it asks once it is open, and starts again if it has.
 * The user may type meanwhile. Then the form stays, and tells of the save as it does of any other.
 */
export function useArrivalCheck(editor: RecordForm, onRestart: () => void): void {
  const api = useApi();
  const router = useRouter();
  const { record } = editor.main;
  const [isFetchedAgain, setFetchedAgain] = useState(false);
  const isInUse = (): boolean =>
    editor.isDirty || Boolean(document.activeElement?.closest("form, [role=dialog], [role=menu]"));

  const catchUp = useEffectEvent((stored?: RecordData) => {
    if (stored && stored.version === record?.version) {
      // A reference's title and a computed value change without a new version.
      if (!sameJson(stored.values, record.values)) editor.showStored(stored);
    } else if (!isInUse()) {
      startTransition(() => {
        router.refresh();
        setFetchedAgain(true);
      });
    }
  });
  const check = useEffectEvent(async (signal: AbortSignal) => {
    if (!record || !wasFetchedAhead(location.pathname)) return;
    try {
      catchUp(await api<RecordData>("GET", `${recordPath(record)}?${SHAPE}`, undefined, signal));
    } catch (error) {
      if (error instanceof ApiError && [403, 404].includes(error.status)) catchUp();
    }
  });
  useEffect(() => askAfter(0, (signal) => check(signal)), []);

  const restart = useEffectEvent(() => isInUse() || onRestart());
  useEffect(() => void (isFetchedAgain && restart()), [isFetchedAgain]);
}
