import { z } from "zod";
import { describeModel, describeModels } from "../../records/describe";
import { applyBlueprint } from "../../schema/apply";
import { wordSteps } from "../../schema/plan/word-step";
import { BLUEPRINT_GUIDE } from "../guides";
import { briefModel, briefSummary } from "../brief/models";
import { anyObject, CHANGES, defineTool, model, READS } from "./tool";

const listModels = defineTool({
  name: "list_models",
  description: "Lists the kinds of record on this site that you may read, and what you may do with each.",
  inputSchema: z.strictObject({}),
  annotations: READS,
  run: async (_, { actor, locale }) => ({ items: (await describeModels(actor, locale)).map(briefSummary) }),
});

const describeOne = defineTool({
  name: "describe_model",
  description:
    "Gives a model's fields with their keys, types and options, the relations that point to it, and its actions.",
  inputSchema: z.strictObject({ model }),
  annotations: READS,
  run: async ({ model }, { actor, locale }) => briefModel(await describeModel(actor, model, locale)),
});

const apply = defineTool({
  name: "apply_blueprint",
  description: `Adds or changes models and fields. It needs an administrator's key with full access. By default it only \
shows its plan: show that to the user, and then call again with dryRun false.\n${BLUEPRINT_GUIDE}`,
  inputSchema: z.strictObject({
    blueprint: anyObject,
    dryRun: z.boolean().default(true),
    allowLoss: z
      .boolean()
      .optional()
      .describe("Lets it drop stored values. Set it only if the user has agreed."),
  }),
  annotations: CHANGES,
  async run({ blueprint, ...options }, { actor, locale }) {
    const applied = wordSteps(await applyBlueprint(actor, blueprint, { ...options, reader: locale }), locale);
    const steps = applied.steps.map(({ action, message }) => ({ action, message }));
    return { dryRun: options.dryRun, change: applied.change, steps };
  },
});

export const definitionTools = [listModels, describeOne, apply];
