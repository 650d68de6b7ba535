import { limits } from "../../limits";
import type { CallStep } from "../../models/steps";
import { CODE_NAME } from "../../site-code";
import type { StepType } from "./step-type";

/** Runs a step of the site's configuration file. `schema/check/code.ts` sees that it is there. */
export const callStep: StepType<CallStep> = {
  properties: [],

  read(entry) {
    const name = entry.plain("call");
    if (name && CODE_NAME.test(name) && name.length <= limits.keyLength) return { type: "call", name };
    return void entry.report("call", "expected_key", { max: limits.keyLength });
  },

  export: ({ name }) => ({ call: name }),

  formulas: () => [],

  check({ name }, checker) {
    checker.footprint.callsCode = true;
    const inputs = checker.inputValues();
    return (batch) => batch.call(name, inputs);
  },
};
