import { writeFormula } from "../../formula/saved";
import { named } from "../../i18n/text";
import type { DeleteStep } from "../../models/steps";
import type { StepType } from "./step-type";

/** Moves the records that a reference or a set gives to the trash. */
export const deleteStep: StepType<DeleteStep> = {
  properties: [],

  read(entry, former) {
    const records = entry.formula("delete", former?.records);
    return records && { type: "delete", records };
  },

  export: (step, catalog) => ({ delete: writeFormula(step.records, catalog) }),

  formulas: (step) => [step.records],

  check(step, checker) {
    const target = checker.records("delete", step.records);
    if (!target || !checker.isWritable("delete", target.model)) return undefined;
    const { model, expression } = target;
    if (model.builtIn) checker.report("delete", "step_on_accounts", { model: named(model) });
    checker.footprint.deletes(target);

    return async (batch) => {
      const matches = await batch.lock(expression, "delete");
      await batch.remove(model, [...new Set(matches.map(({ id }) => id))]);
    };
  },
};
