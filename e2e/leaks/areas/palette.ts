import type { Area } from "../visits";

export const palette: Area = {};
