import { z } from "zod";
import { checkShape } from "../../http/body";
import { editSchema } from "../../http/changes";
import { deleteRecord } from "../../records/operations/delete";
import { saveRecord } from "../../records/write";
import { runAction } from "../../workflows/actions";
import { briefRecord, RECORD_SHAPE } from "../brief/records";
import { VALUE_GUIDE } from "../guides";
import { CHILDREN_SHAPE } from "../hints";
import { anyObject, CHANGES, defineTool, id, model, version } from "./tool";

const save = defineTool({
  name: "save_record",
  description: `Creates a record, or with an id changes the given values of one. It is saved with its children or not at \
all.\n${VALUE_GUIDE}`,
  inputSchema: z.strictObject({
    model,
    id: id.optional().describe("Leave it out to create a record."),
    values: anyObject.optional(),
    version,
    children: anyObject.optional().describe(`By relation: ${CHILDREN_SHAPE}`),
  }),
  annotations: CHANGES,
  run: async ({ model, id, ...change }, { actor }) =>
    briefRecord(await saveRecord(actor, model, { ...checkShape(editSchema, change), id }, RECORD_SHAPE)),
});

const remove = defineTool({
  name: "delete_record",
  description: `Moves a record to the trash, with the children that it owns. A model with a "table" has no trash, so its \
records are deleted for good.`,
  inputSchema: z.strictObject({ model, id }),
  annotations: CHANGES,
  async run({ model, id }, { actor }) {
    await deleteRecord(actor, model, id);
    return { deleted: { model, id } };
  },
});

const run = defineTool({
  name: "run_action",
  description: `Runs an action on a record, such as approving it. A read-only status changes only in this way. \
describe_model gives each action's inputs, and get_record the actions that can run now.`,
  inputSchema: z.strictObject({
    model,
    id,
    action: z.string().describe("The action's key."),
    input: anyObject.optional().describe("By input key, in the form that save_record takes."),
    version,
  }),
  annotations: CHANGES,
  async run({ model, id, action, ...request }, { actor }) {
    const { record, created } = await runAction(actor, model, id, action, request);
    return { record: record && briefRecord(record), created };
  },
});

export const writingTools = [save, remove, run];
