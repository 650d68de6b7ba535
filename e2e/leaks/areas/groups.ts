import { type Area, MODELS, V1, type Visit } from "../visits";

export const groups: Area = {
  telling: {
    [`GET ${MODELS}/[model]/groups`]: ({ store }) =>
      ["client", "client_name", "secret", "shouted", "_title", "branch"].flatMap((by): Visit[] => {
        const path = `models/${store}_sale/groups?by=${by}`;
        return [
          [`${V1}/${path}`],
          [`${V1}/live?${new URLSearchParams({ watch: JSON.stringify([{ path: `${path}&empty=true` }]) })}`],
        ];
      }),
  },
};
