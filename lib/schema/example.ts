import { type Actor, requireAdministrator } from "../access/actor";
import { transaction } from "../db/transaction";
import { refuseIfAny } from "../problems";
import { forWriting } from "../records/context";
import type { Values } from "../records/record";
import { save } from "../records/write";
import { settings } from "../settings";
import { holdCatalog } from "../store/definitions";
import { commitChange } from "./commit";
import { planChange } from "./plan";

/** Saves records through the write path, and gives their ids in order. */
export type AddRecords = (model: string, records: Values[]) => Promise<string[]>;

export interface Example {
  blueprint: { models: { key: string }[] };
  populate(add: AddRecords): Promise<void>;
}

/** Loads an example app, all or nothing. If the site has a model of the same key, gives that key instead. */
export async function loadExample(
  actor: Actor,
  { blueprint, populate }: Example,
): Promise<{ taken?: string }> {
  requireAdministrator(actor);
  return transaction(async (db) => {
    const before = await holdCatalog(db, { alone: true });
    const taken = before.models.find(({ key }) => blueprint.models.some((model) => model.key === key));
    if (taken) return { taken: taken.key };
    const { after: catalog, steps, problems } = planChange(before, blueprint, settings().language);
    refuseIfAny(422, problems);
    await commitChange({ db, actor, catalog: before }, { after: catalog, steps });
    const context = forWriting({ db, actor, catalog });
    await populate((model, records) =>
      save(
        context,
        catalog.model(model),
        records.map((values) => ({ values })),
      ),
    );
    return {};
  });
}
