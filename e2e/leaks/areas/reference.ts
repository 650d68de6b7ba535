import { type Area, modelsOf, plainly, V1 } from "../visits";

export const reference: Area = {
  silent: {
    ...plainly("GET /examples", `GET ${V1}/openapi.json`),
    "GET /reference/[[...part]]": (planted) =>
      ["", ...modelsOf(planted)].map((part) => [`/reference/${part}`.replace(/\/$/, "")]),
  },
};
