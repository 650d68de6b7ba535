import type { Section } from "../bench";
import { automations } from "./automations";
import { clicks } from "./clicks";
import { crowd } from "./crowd";
import { forms } from "./forms";
import { imports } from "./imports";
import { javascript } from "./javascript";
import { layouts } from "./layouts";
import { lists } from "./lists";
import { summaries } from "./summaries";
import { tenfold } from "./tenfold";

/** In the order in which they run. Those that write much come last, since the database tidies up after them. */
export const SECTIONS: Record<string, Section> = {
  ...{ lists, forms, clicks, crowd, summaries, layouts, tenfold, javascript },
  ...{ automations, imports },
};
