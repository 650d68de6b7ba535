import { Readable } from "node:stream";
import { type Actor, requireAdministrator } from "../access/actor";
import { uploadFile } from "../files/upload";
import type { Catalog } from "../models/catalog";
import { fieldByKey } from "../models/definitions";
import { type Problem, refuseIfAny } from "../problems";
import { beginOperation, reading, runAutomations } from "../records/context";
import type { RecordInput, Values } from "../records/record";
import { save } from "../records/write";
import { settings } from "../settings";
import { grantedAction, requireReady } from "../workflows/actions/access";
import { perform, reportStopped } from "../workflows/actions/perform";
import { withAutomations } from "../workflows/automations";
import { commitChange } from "./commit";
import { changingEverything } from "./locks";
import { planChange } from "./plan";

/** Saves records through the write path, and gives their ids in order. */
export type AddRecords = (
  model: string,
  records: Values[],
  as?: Pick<RecordInput, "draft">,
) => Promise<string[]>;

/** Uploads a file, and gives its id. */
export type AddFile = (name: string, content: Buffer | string) => Promise<string>;

/** Runs one of a model's actions on some records, and gives the ids of those that it creates. */
export type RunAction = (model: string, action: string, ids: string[], input?: Values) => Promise<string[]>;

interface Keyed {
  key: string;
}

export interface Example {
  blueprint: { models: (Keyed & { fields: Keyed[] })[]; roles?: Keyed[] };
  populate(add: AddRecords, addFile: AddFile, run: RunAction): Promise<void>;
}

/** What the site has under the example's keys. A blueprint would merge into it, which an example must not. */
export function clashesOf(catalog: Catalog, { blueprint: { models, roles = [] } }: Example): Problem[] {
  const clash = (kind: "model" | "field" | "role", name: string): Problem => ({
    path: "",
    code: `example_${kind}_taken`,
    params: { name },
  });
  return [
    ...models.flatMap(({ key, fields }) => {
      const model = catalog.models.find((other) => other.key === key);
      if (!model?.builtIn) return model ? clash("model", key) : [];
      return fields.flatMap((field) => (fieldByKey(model, field.key) ? clash("field", field.key) : []));
    }),
    ...roles.flatMap(({ key }) => (catalog.roles.some((role) => role.key === key) ? clash("role", key) : [])),
  ];
}

/** Loads an example app, all or nothing. The uploads of one that fails are cleared like any that were never saved. */
export async function loadExample(actor: Actor, example: Example): Promise<void> {
  requireAdministrator(actor);
  await changingEverything((await reading(actor)).catalog, async (db, before) => {
    refuseIfAny(409, clashesOf(before, example));
    const { after: catalog, steps, problems } = planChange(before, example.blueprint, settings().language);
    refuseIfAny(422, problems);
    await commitChange({ db, actor, catalog: before }, { after: catalog, steps });
    // Automations still set what they set, but nobody must get a message about made-up records.
    const writer = { db, catalog, actor: { ...withAutomations(actor), sendsNothing: true } };
    const add: AddRecords = async (model, records, as) => {
      const context = beginOperation(writer, "import");
      const ids = await save(
        context,
        catalog.model(model),
        records.map((values) => ({ values, ...as })),
      );
      await runAutomations(context);
      return ids;
    };
    const addFile: AddFile = async (name, content) =>
      (await uploadFile(actor, { name, type: "", content: Readable.from([Buffer.from(content)]) })).id;
    const run: RunAction = async (model, key, ids, input) => {
      const context = beginOperation(writer, "action");
      const owned = grantedAction(context, catalog.model(model), key);
      await requireReady(context, owned, ids);
      const created: string[] = [];
      await perform(context, owned, ids, {
        input,
        onCreated: (some) => created.push(...some.map(({ id }) => id)),
      });
      return created;
    };
    await example.populate(add, addFile, run);
  }).catch((error) => reportStopped(actor, error));
}
