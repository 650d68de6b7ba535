import { type Area, modelsOf, V1 } from "../visits";

const watching = (...paths: string[]) =>
  `${V1}/live?${new URLSearchParams({ watch: JSON.stringify(paths.map((path) => ({ path }))) })}`;

export const live: Area = {
  telling: {
    [`GET ${V1}/live`]: (planted) => [
      ...modelsOf(planted).map((model): [string] => [
        watching(`models/${model}`, `models/${model}/records`, `models/${model}/summary?by=_title`),
      ]),
      ...planted.records.map(({ model, id }): [string] => [
        watching(`models/${model}/records/${id}`, `models/${model}/records/${id}/history`),
      ]),
    ],
  },
};
