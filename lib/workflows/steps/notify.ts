import { FormulaError } from "../../formula/error";
import type { Expression } from "../../formula/expression";
import { writeFormula } from "../../formula/saved";
import { formulasOfTemplates, writeTemplates } from "../../formula/template";
import type { NotifyStep } from "../../models/steps";
import { isUsers } from "./mail";
import type { StepType } from "./step-type";

function requireUsers(expression: Expression): void {
  if (!isUsers(expression)) throw new FormulaError("step_not_users", 0);
}

/** Puts a message about the record in the inbox of a user, or of each of a set of users. */
export const notifyStep: StepType<NotifyStep> = {
  properties: ["text"],
  sends: true,

  read(entry, former) {
    const to = entry.formula("notify", former?.to);
    const text = entry.template("text", former?.text);
    return to && text && { type: "notify", to, text };
  },

  export: ({ to, text }, catalog) => ({
    notify: writeFormula(to, catalog),
    text: writeTemplates(text, catalog),
  }),

  formulas: ({ to, text }) => [to, ...formulasOfTemplates(text)],

  check(step, checker) {
    const to = checker.recipients("notify", step.to, requireUsers);
    const text = checker.template("text", step.text);
    return to && text && (async (batch) => batch.notify(await batch.find(to), text));
  },
};
