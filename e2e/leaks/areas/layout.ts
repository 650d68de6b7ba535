import { type Area, plainly } from "../visits";

export const layout: Area = {
  silent: plainly(
    "GET /download",
    "GET /settings/labels",
    ...["form", "list", "relations", "workflow"].map((page) => `GET /settings/models/[model]/${page}`),
  ),
};
