import type { Area } from "../visits";

export const bulk: Area = {};
