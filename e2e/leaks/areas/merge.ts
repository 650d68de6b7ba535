import { type Area, MODELS, plainly, RECORD, type Visit } from "../visits";

export const merge: Area = {
  telling: {
    [`GET ${MODELS}/[model]/duplicates`]: ({ store }) =>
      ["", "by=branch", "by=client", "by=secret", "by=shouted&similar=true"].map((query): Visit => [
        `${MODELS}/${store}_sale/duplicates?${query}`,
      ]),
    // A refusal names the records that cannot move, and those that could be kept instead.
    [`POST ${RECORD}/merge`]: ({ store, ids }) =>
      [
        ["sale", ids.secondSale, ids.sale],
        ["sale", ids.sale, ids.otherSale],
        ["sale", ids.otherSale, ids.sale],
        ["client", ids.client, ids.otherClient],
        ["client", ids.otherClient, ids.client],
        ["tag", ids.tag, ids.otherTag],
      ].map(([model, id, other]): Visit => [
        `${MODELS}/${store}_${model}/records/${id}/merge?dryRun=true`,
        { from: [other] },
      ]),
  },
  silent: plainly("GET /duplicates/[model]"),
};
