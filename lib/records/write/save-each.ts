import type { Model } from "../../models/definitions";
import { type Problem, Refusal } from "../../problems";
import { Changeset } from "./stage/changeset";
import type { WriteContext } from "../context";
import type { StagedInput } from "./stage/staging";
import { saveChangeset } from ".";
import { tryBatch } from "./savepoints";

export type Outcome = { id: string; isChanged: boolean } | Refusal;

function saveAll(context: WriteContext, model: Model, inputs: StagedInput[]): Promise<Outcome[] | Refusal> {
  return tryBatch(context, async (batch) => {
    const changeset = new Changeset(batch, "save");
    const records = await changeset.stage(model, inputs, (index) => ({ path: "", index }));
    await saveChangeset(batch, changeset);
    return records.map(({ id, isChanged }) => ({ id: String(id), isChanged }));
  });
}

/** Saves all the inputs or none. The records may take unique values from each other, as when two swap theirs. */
export function saveTrading(
  context: WriteContext,
  model: Model,
  inputs: StagedInput[],
): Promise<Outcome[] | Refusal> {
  return saveAll({ ...context, trading: inputs.flatMap(({ id }) => id ?? []) }, model, inputs);
}

/**
 * Saves the inputs that can be saved, in the caller's transaction, and returns the reason for each that cannot. If all
 * are valid, it is a single save. A refusal that names no record, such as a constraint's, is located by bisection.
 */
export async function saveEach(
  context: WriteContext,
  model: Model,
  inputs: StagedInput[],
): Promise<Outcome[]> {
  if (inputs.length === 0) return [];
  const outcome = await saveAll(context, model, inputs);
  if (!(outcome instanceof Refusal)) return outcome;
  // The first would be said of every record, and the second be waited for in every half.
  if (outcome.problems.some(({ code }) => code === "hook_not_loaded" || code === "custom_type_timeout")) {
    throw outcome;
  }
  if (inputs.length === 1) return [outcome];
  const timeout = outcome.problems.find(({ code }) => code === "code_timeout");
  if (timeout) {
    if (timeout.index === undefined) throw outcome;
    // No more of the site's code runs in this write, so nothing can be said of the other records.
    return inputs.map((_, index) => new Refusal(422, index === timeout.index ? [timeout] : []));
  }
  const blamed = new Map<number | undefined, Problem[]>();
  for (const problem of outcome.problems) {
    blamed.set(problem.index, [...(blamed.get(problem.index) ?? []), problem]);
  }
  const rest = inputs.filter((_, index) => !blamed.has(index));
  if (rest.length === inputs.length) {
    const half = Math.ceil(inputs.length / 2);
    return [
      ...(await saveEach(context, model, inputs.slice(0, half))),
      ...(await saveEach(context, model, inputs.slice(half))),
    ];
  }
  const others = (await saveEach(context, model, rest)).values();
  return inputs.map((_, index) => {
    const problems = blamed.get(index);
    return problems ? new Refusal(outcome.status, problems) : (others.next().value as Outcome);
  });
}
