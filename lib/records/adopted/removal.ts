import type { Model } from "../../models/definitions";
import { RowRefused } from "../../store/tables/faults";
import { refusedDelete } from "./faults";

/**
 * Foreign keys require children to be deleted first, and children may refer to each other, even in a cycle. So a model
 * whose delete is refused is retried after the others, whose cascades may have removed its rows.
 */
export async function removeChildrenFirst(
  models: Model[],
  remove: (model: Model) => Promise<void>,
): Promise<void> {
  const waiting = new Map<Model, RowRefused>();
  for (const model of models) {
    await remove(model).catch((error: unknown) => {
      if (!(error instanceof RowRefused)) throw error;
      if (error.fault.cause !== "foreignKey") throw refusedDelete(error.fault);
      waiting.set(model, error);
    });
  }
  const [first] = waiting.values();
  if (!first) return;
  if (waiting.size === models.length) throw refusedDelete(first.fault);
  await removeChildrenFirst([...waiting.keys()], remove);
}
