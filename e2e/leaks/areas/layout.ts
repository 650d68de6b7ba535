import type { Area } from "../visits";

export const layout: Area = {};
