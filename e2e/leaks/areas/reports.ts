import type { Planted } from "../planted";
import { type Area, MODELS, type Visit } from "../visits";

/** Paths that lead to a hidden field, or through a hidden record. */
const QUESTIONS = {
  line: [
    "by=sale.name&split=sale.client.name",
    "by=sale.client&split=sale.tags",
    "by=sale._title&split=sale.client_name",
    "by=name&split=sale.secret",
    "by=sale.shouted",
    "by=sale._created_at&period=year&split=sale.code&splitLimit=1",
  ],
  sale: [
    "by=client.name&split=tags&limit=1",
    "by=client.all_sales&split=lines",
    "by=tags.sales&split=client._title",
  ],
};

const asking =
  (route: string, more = "") =>
  ({ store }: Planted): Visit[] =>
    Object.entries(QUESTIONS).flatMap(([model, queries]) =>
      queries.map((query): Visit => [`${MODELS}/${store}_${model}/${route}?${query}${more}`]),
    );

const COMPARED = `&compare=year&filter=${encodeURIComponent("_created_at > today() - 7 or true")}`;

export const reports: Area = {
  telling: {
    [`GET ${MODELS}/[model]/summary`]: (planted) => [
      ...["secret", "shouted", "client", "tags", "code", "_title"].map((by): Visit => [
        `${MODELS}/${planted.store}_sale/summary?by=${by}`,
      ]),
      ...asking("summary")(planted),
    ],
    [`GET ${MODELS}/[model]/pivot`]: asking("pivot", COMPARED),
    [`GET ${MODELS}/[model]/pivot/export`]: asking("pivot/export", COMPARED),
  },
};
