import { type Area, V1 } from "../visits";

export const palette: Area = {
  silent: {
    "GET /icons": () => [["/icons"]],
    "GET /navigation": () => [["/navigation"]],
    "GET /navigation/counts": () => [["/navigation/counts"]],
  },
  telling: {
    [`GET ${V1}/search`]: ({ store }) => [[`${V1}/search?search=zz${store}`], [`${V1}/search?search=sale`]],
  },
};
