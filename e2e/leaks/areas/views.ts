import type { Area } from "../visits";

export const views: Area = {};
