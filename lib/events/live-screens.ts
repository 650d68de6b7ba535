import { rootId } from "../models/definitions";
import { logModelChanges } from "./model-changes";
import type { Subscriber } from "./subscriber";

/** Logs which models were written, for the open screens that poll `lib/http/live`. */
export const liveScreens: Subscriber = {
  async receive({ db }, { changes, totals }) {
    const models = new Set([...changes, ...totals].map(({ model }) => rootId(model)));
    await logModelChanges(db, [...models]);
  },
};
