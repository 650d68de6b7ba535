import { writeFormula } from "../../formula/saved";
import { named } from "../../i18n/text";
import type { SetStep } from "../../models/steps";
import { isKeyField } from "../../models/tables";
import { exportAssignments, formulasOfAssignments } from "./assignments";
import type { StepType } from "./step-type";

/** Sets fields of the record, or of the records that `in` gives. */
export const setStep: StepType<SetStep> = {
  properties: ["in"],

  read(entry, former) {
    const values = entry.assignments("set", former?.values);
    return { type: "set", values, in: entry.formula("in", former?.in) };
  },

  export: (step, catalog) => ({
    set: exportAssignments(step.values, catalog),
    ...(step.in && { in: writeFormula(step.in, catalog) }),
  }),

  formulas: (step) => [step.in, ...formulasOfAssignments(step.values)],

  check(step, checker) {
    const target = step.in ? checker.records("in", step.in) : checker.record;
    const values = checker.assignments("set", step.values, target?.model, target);
    if (step.values.length === 0) checker.report("set", "step_sets_nothing");
    if (!step.in && checker.mayBeDeleted) checker.report("set", "step_on_deleted");
    if (!target || !checker.isWritable(step.in ? "in" : "set", target.model)) return undefined;
    const { model, expression } = target;
    for (const { key, field } of values) {
      const isFixed = isKeyField(model, field) || field.formulas.updateFormula;
      if (isFixed) checker.report(`set.${key}`, "step_field_fixed", { field: named(field) });
    }
    checker.footprint.sets(target, values);

    return async (batch) => {
      const matches = await batch.lock(expression, "update");
      for (const part of await batch.split(matches, (match) => [[model, [match]]])) {
        const results = await batch.accumulate(model, part, values);
        const lasts = new Map(part.map((match) => [match.id, match]));
        await batch.save(
          model,
          [...lasts.values()].map(({ id, run }) => ({ id, run, values: results.get(id) ?? {} })),
        );
      }
    };
  },
};
