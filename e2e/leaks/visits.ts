import type { Planted } from "./planted";

/** What to ask of every route and page. Each key is a method and a folder of `app/`. */

export type Visit = [path: string, body?: unknown];

export type Walk = Record<string, (planted: Planted) => Visit[]>;

export const V1 = "/api/v1";
export const MODELS = `${V1}/models`;
export const RECORD = `${MODELS}/[model]/records/[id]`;

export const modelsOf = ({ records }: Planted) => [...new Set(records.map(({ model }) => model))];

export const eachRecord =
  (suffix = "", body?: unknown) =>
  ({ records }: Planted): Visit[] =>
    records.map(({ model, id }) => [`${MODELS}/${model}/records/${id}${suffix}`, body]);

export const NO_ID = "999999";

export const plainly = (...routes: string[]): Walk =>
  Object.fromEntries(
    routes.map((route) => {
      const [method = "", folder = ""] = route.split(" ");
      const visits = ({ store }: Planted): Visit[] => [
        [
          folder.replace("[model]", `${store}_sale`).replace(/\[.*?\]/g, NO_ID),
          method === "GET" || method === "DELETE" ? undefined : {},
        ],
      ];
      return [route, visits];
    }),
  );

/** The routes of one part of the product. */
export interface Area {
  /** Walked first, so that what follows has something to give away. */
  opening?: Walk;
  /** These give out records, so an administrator must meet a marker on each. */
  telling?: Walk;
  /** A picture has no room for a marker, so a clerk must get a 404 on each of these. */
  pictures?: Walk;
  /** Only an administrator gets an answer from these. */
  administrative?: Walk;
  /** These have no records to give. */
  silent?: Walk;
}
