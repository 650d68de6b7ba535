import { useApi } from "../api";
import { useDesigner } from "../designer/designer-context";
import { type ChangeAnswer, type ChangeRequest, sendChange, type SendOptions } from "./requests";
import { useWaitNotice } from "./use-wait-notice";

/** The changes that this tab has made. They are known before the screen has refreshed. */
const ownChanges = new Set<number>();

/** Sends a blueprint with the version of the definitions that it was made for, so that a clash is refused. */
export function useSendChange(): (request: ChangeRequest, options?: SendOptions) => Promise<ChangeAnswer> {
  const api = useApi();
  const { catalog } = useDesigner();
  const withWaitNotice = useWaitNotice();
  return async (request, options) => {
    let basedOn = catalog.version;
    while (ownChanges.has(basedOn + 1)) basedOn += 1;
    const sending = sendChange(api, request, "undoes" in request ? options : { ...options, basedOn });
    const applied = await (options?.dryRun ? sending : withWaitNotice(sending));
    if (applied.change) ownChanges.add(Number(applied.change));
    return applied;
  };
}
