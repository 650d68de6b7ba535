import type { Actor } from "../../access/actor";
import { store } from "../../store";
import { reading } from "../context";

/** A write that finds no row is rolled back, so it cannot note the delete itself. */
export async function noteMissing(actor: Actor, modelKey: string, id: string): Promise<void> {
  const { db, catalog } = await reading(actor);
  await store.forgetIfDeleted(db, catalog.model(modelKey), id);
}
