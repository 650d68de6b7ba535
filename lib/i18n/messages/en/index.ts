import { joinAreas } from "../areas";
import actions from "./actions.json";
import automations from "./automations.json";
import bulk from "./bulk.json";
import changes from "./changes.json";
import conditions from "./conditions.json";
import deliveries from "./deliveries.json";
import designer from "./designer.json";
import documents from "./documents.json";
import form from "./form.json";
import history from "./history.json";
import home from "./home.json";
import importing from "./importing.json";
import inbox from "./inbox.json";
import layout from "./layout.json";
import list from "./list.json";
import locks from "./locks.json";
import mail from "./mail.json";
import numbers from "./numbers.json";
import palette from "./palette.json";
import people from "./people.json";
import problems from "./problems.json";
import reference from "./reference.json";
import shell from "./shell.json";
import system from "./system.json";
import views from "./views.json";
import workflow from "./workflow.json";

export const en = joinAreas(
  actions,
  automations,
  bulk,
  changes,
  conditions,
  deliveries,
  designer,
  documents,
  form,
  history,
  home,
  importing,
  inbox,
  layout,
  list,
  locks,
  mail,
  numbers,
  palette,
  people,
  problems,
  reference,
  shell,
  system,
  views,
  workflow,
);
