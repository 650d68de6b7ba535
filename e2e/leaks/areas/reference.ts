import type { Area } from "../visits";

export const reference: Area = {};
