import { type Area, plainly } from "../visits";

export const reference: Area = { silent: plainly("GET /examples") };
