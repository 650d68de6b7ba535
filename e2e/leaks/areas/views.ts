import type { Planted } from "../planted";
import { type Area, MODELS, modelsOf, NO_ID, plainly, V1, type Visit } from "../visits";

const VIEWS = `${MODELS}/[model]/views`;

const viewsOf = ({ store }: Planted) => `${MODELS}/${store}_sale/views`;

const charted = { label: "Mine", chart: { type: "bar", by: "client" } };

export const views: Area = {
  opening: {
    [`POST ${VIEWS}`]: (planted): Visit[] => [
      [viewsOf(planted), { ...charted, sort: "client", columns: ["name", "client"] }],
      [viewsOf(planted), { label: "Secret", filter: "secret != null" }],
    ],
    [`POST ${V1}/pins`]: ({ store }) => [[`${V1}/pins`, { ...charted, model: `${store}_sale` }]],
  },
  telling: {
    // The shared view `secret` has the value of a hidden field in its filter.
    [`GET ${V1}/views`]: () => [[`${V1}/views`]],
    [`GET ${VIEWS}`]: (planted) => [[viewsOf(planted)]],
    [`GET ${VIEWS}/[view]`]: (planted) => [[`${viewsOf(planted)}/secret`]],
    [`PATCH ${VIEWS}/[view]`]: (planted) => [[`${viewsOf(planted)}/secret`, { sort: "name" }]],
    [`GET ${V1}/activity`]: () => [[`${V1}/activity`]],
  },
  silent: {
    ...plainly(`GET ${V1}/pins`, `DELETE ${V1}/pins/[id]`),
    [`GET ${MODELS}/[model]/vocabulary`]: (planted) =>
      modelsOf(planted).map((model): Visit => [`${MODELS}/${model}/vocabulary`]),
    [`DELETE ${VIEWS}/[view]`]: (planted) => [[`${viewsOf(planted)}/${NO_ID}`]],
  },
};
