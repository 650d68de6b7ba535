import { type Area, MODELS, RECORD, type Visit } from "../visits";

export const actions: Area = {
  telling: {
    // `clash` is refused because of a record that the clerk cannot read.
    [`POST ${RECORD}/actions/[action]`]: ({ store, ids }) =>
      [ids.sale, ids.otherSale].flatMap((id) =>
        ["file", "clash"].flatMap((action) =>
          [{}, { input: { client: ids.otherClient } }].map((body): Visit => [
            `${MODELS}/${store}_sale/records/${id}/actions/${action}`,
            body,
          ]),
        ),
      ),
    [`GET ${MODELS}/[model]/actions/[action]/choices/[input]`]: ({ store, ids }) =>
      ["", `?id=${ids.sale}`, `?id=${ids.otherSale}`].map((query): Visit => [
        `${MODELS}/${store}_sale/actions/file/choices/client${query}`,
      ]),
  },
};
