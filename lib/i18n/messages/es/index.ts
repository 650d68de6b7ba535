import { joinAreas } from "../areas";
import bulk from "./bulk.json";
import changes from "./changes.json";
import conditions from "./conditions.json";
import designer from "./designer.json";
import form from "./form.json";
import history from "./history.json";
import home from "./home.json";
import importing from "./importing.json";
import layout from "./layout.json";
import list from "./list.json";
import palette from "./palette.json";
import people from "./people.json";
import problems from "./problems.json";
import reference from "./reference.json";
import shell from "./shell.json";
import system from "./system.json";
import views from "./views.json";

export const es = joinAreas(
  bulk,
  changes,
  conditions,
  designer,
  form,
  history,
  home,
  importing,
  layout,
  list,
  palette,
  people,
  problems,
  reference,
  shell,
  system,
  views,
);
