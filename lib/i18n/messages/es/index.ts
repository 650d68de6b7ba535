import { joinAreas } from "../areas";
import actions from "./actions.json";
import automations from "./automations.json";
import board from "./board.json";
import bulk from "./bulk.json";
import calendar from "./calendar.json";
import changes from "./changes.json";
import conditions from "./conditions.json";
import deliveries from "./deliveries.json";
import designer from "./designer.json";
import documents from "./documents.json";
import extensions from "./extensions.json";
import form from "./form.json";
import history from "./history.json";
import home from "./home.json";
import importing from "./importing.json";
import inbox from "./inbox.json";
import keys from "./keys.json";
import layout from "./layout.json";
import layouts from "./layouts.json";
import list from "./list.json";
import locks from "./locks.json";
import mail from "./mail.json";
import merge from "./merge.json";
import numbers from "./numbers.json";
import palette from "./palette.json";
import paste from "./paste.json";
import people from "./people.json";
import problems from "./problems.json";
import promotion from "./promotion.json";
import reference from "./reference.json";
import reports from "./reports.json";
import shell from "./shell.json";
import system from "./system.json";
import views from "./views.json";
import workflow from "./workflow.json";

export const es = joinAreas(
  actions,
  automations,
  board,
  bulk,
  calendar,
  changes,
  conditions,
  deliveries,
  designer,
  documents,
  extensions,
  form,
  history,
  home,
  importing,
  inbox,
  keys,
  layout,
  layouts,
  list,
  locks,
  mail,
  merge,
  numbers,
  palette,
  paste,
  people,
  problems,
  promotion,
  reference,
  reports,
  shell,
  system,
  views,
  workflow,
);
