import { type Area, MODELS, plainly, type Visit } from "../visits";

export const bulk: Area = {
  telling: {
    [`POST ${MODELS}/[model]/export`]: ({ store, ids }) =>
      [{ ids: [ids.otherSale] }, { except: [ids.sale] }].map((body): Visit => [
        `${MODELS}/${store}_sale/export`,
        body,
      ]),
    [`POST ${MODELS}/[model]/actions/[action]/availability`]: ({ store, ids }) =>
      [{ filter: "true" }, { ids: [ids.otherClient] }].map((body): Visit => [
        `${MODELS}/${store}_client/actions/idle/availability`,
        body,
      ]),
    // A refusal names the records that it is for, and a dry run shows what its formulas gave.
    [`POST ${MODELS}/[model]/bulk`]: ({ store, ids }) =>
      [{ filter: "true" }, { ids: [ids.otherSale] }].flatMap((targets): Visit[] => [
        [`${MODELS}/${store}_sale/bulk`, { action: "update", values: { unheard: 1 }, ...targets }],
        ...["secret", "shouted", "client._title"].map((formula): Visit => [
          `${MODELS}/${store}_sale/bulk?dryRun=true`,
          { action: "update", formulas: { code: `${formula} & _id` }, ...targets },
        ]),
      ]),
  },
  silent: plainly(`POST ${MODELS}/[model]/bulk/[undo]/undo`, "GET /settings/jobs/[id]"),
};
