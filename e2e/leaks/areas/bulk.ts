import { type Area, MODELS, plainly, type Visit } from "../visits";

export const bulk: Area = {
  telling: {
    [`GET ${MODELS}/[model]/summary`]: ({ store }) =>
      ["by=secret", "by=shouted", "by=client", "by=tags", "by=code", "by=_title"].map((query): Visit => [
        `${MODELS}/${store}_sale/summary?${query}`,
      ]),
    [`POST ${MODELS}/[model]/export`]: ({ store, ids }) =>
      [{ ids: [ids.otherSale] }, { except: [ids.sale] }].map((body): Visit => [
        `${MODELS}/${store}_sale/export`,
        body,
      ]),
    // Each of these is refused, and names the records that it is refused for.
    [`POST ${MODELS}/[model]/bulk`]: ({ store, ids }) =>
      [{ filter: "true" }, { ids: [ids.otherSale] }].map((targets): Visit => [
        `${MODELS}/${store}_sale/bulk`,
        { action: "update", values: { unheard: 1 }, ...targets },
      ]),
  },
  silent: plainly(`POST ${MODELS}/[model]/bulk/[undo]/undo`, "GET /settings/jobs/[id]"),
};
