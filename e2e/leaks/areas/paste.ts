import { type Area, MODELS, plainly, type Visit } from "../visits";

export const paste: Area = {
  telling: {
    // A preview shows what each cell replaces, and the titles of the records that its references find.
    [`POST ${MODELS}/[model]/paste`]: ({ store, ids }) =>
      [ids.sale, ids.otherSale].flatMap((id) =>
        ["code", "secret", "shouted", "client", "tags"].map((field): Visit => [
          `${MODELS}/${store}_sale/paste?dryRun=true`,
          { text: `#${ids.otherClient}`, fields: [field], records: [{ id, version: 1 }] },
        ]),
      ),
  },
  silent: plainly(`POST ${MODELS}/[model]/paste/undo`),
};
