import { actions } from "./areas/actions";
import { automations } from "./areas/automations";
import { bulk } from "./areas/bulk";
import { calendar } from "./areas/calendar";
import { deliveries } from "./areas/deliveries";
import { documents } from "./areas/documents";
import { groups } from "./areas/groups";
import { history } from "./areas/history";
import { inbox } from "./areas/inbox";
import { languages } from "./areas/languages";
import { layout } from "./areas/layout";
import { live } from "./areas/live";
import { mcp } from "./areas/mcp";
import { merge } from "./areas/merge";
import { palette } from "./areas/palette";
import { paste } from "./areas/paste";
import { records } from "./areas/records";
import { reference } from "./areas/reference";
import { reports } from "./areas/reports";
import { system } from "./areas/system";
import { views } from "./areas/views";
import type { Area, Walk } from "./visits";

/** `records` comes last, because it ends by deleting some. */
const AREAS = [
  languages,
  layout,
  live,
  palette,
  reference,
  system,
  deliveries,
  automations,
  views,
  bulk,
  merge,
  reports,
  paste,
  groups,
  calendar,
  documents,
  actions,
  history,
  inbox,
  mcp,
  records,
];

const all = (kind: keyof Area): Walk => Object.assign({}, ...AREAS.map((area) => area[kind]));

export const OPENING = all("opening");
export const TELLING = all("telling");
export const PICTURES = all("pictures");
export const ADMINISTRATIVE = all("administrative");
export const SILENT = all("silent");
