import type { Model } from "../../models/definitions";
import { runAutomations, type WriteContext } from "../context";
import { readBack } from "../read";
import type { Shape } from "../read/project";
import type { RecordData } from "../record";

/** Ends a write: runs its automations, and reads the record as they have left it. */
export async function answerWith(
  context: WriteContext,
  model: Model,
  id: string,
  shape?: Shape,
): Promise<RecordData> {
  await runAutomations(context);
  return readBack(context, model, id, shape);
}
