import { type Area, MODELS, V1, type Visit } from "../visits";

/** The planted records have no date field, so those of the last days are asked for by when they were changed. */
const recently = () =>
  `start=_updated_at&from=${new Date(Date.now() - 2 * 86_400_000).toISOString().slice(0, 10)}&days=5`;

export const calendar: Area = {
  telling: {
    [`GET ${MODELS}/[model]/calendar`]: ({ store, ids }) =>
      [
        "fields=name,client,tags,client_name",
        "fields=secret,shouted",
        `by=client&rows=${JSON.stringify([ids.otherClient, null])}`,
        "by=secret&rows=[null]",
        "end=secret",
      ].flatMap((query): Visit[] => {
        const path = `models/${store}_sale/calendar?${recently()}&${query}`;
        return [
          [`${V1}/${path}`],
          [`${V1}/live?${new URLSearchParams({ watch: JSON.stringify([{ path }]) })}`],
        ];
      }),
  },
};
