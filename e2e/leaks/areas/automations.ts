import { type Area, MODELS, plainly, V1 } from "../visits";

export const automations: Area = {
  silent: plainly("GET /settings/runs", "GET /settings/models/[model]/automations"),
  administrative: {
    ...plainly(`GET ${V1}/runs`, `POST ${V1}/runs/[id]/retry`),
    [`POST ${MODELS}/[model]/automations/try`]: ({ store, ids }) => [
      [
        `${MODELS}/${store}_sale/automations/try`,
        { record: ids.sale, automation: { key: "tell", on: ["update"], steps: [{ webhook: "books" }] } },
      ],
    ],
  },
};
