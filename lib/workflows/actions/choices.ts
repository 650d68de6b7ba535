import type { Actor } from "../../access/actor";
import { readableModel, rightsOf } from "../../access/rights";
import { allOf, type Sql } from "../../db/sql";
import { checkInputFormula } from "../../formula/defined/actions";
import { literal, usesRoot } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import { quotable, refusal } from "../../problems";
import { unrestricted } from "../../query/context";
import type { Select } from "../../query/select";
import { reading } from "../../records/context";
import { type Choices, pageOfChoices } from "../../records/forms/choices";
import { readRecord } from "../../records/read";
import { authorizeRun, grantedAction } from "./access";

export interface InputChoicesRequest {
  /** The record that the action will run on. Without it, `choices` that read `$record` narrow nothing. */
  id?: string;
  search?: string;
  cursor?: string;
}

/** The records that an action's reference input may point to. */
export async function listInputChoices(
  actor: Actor,
  modelKey: string,
  actionKey: string,
  inputKey: string,
  { id, ...page }: InputChoicesRequest,
): Promise<Choices> {
  const context = await reading(actor);
  const { catalog } = context;
  const addressed = readableModel(context, modelKey);
  const record = id === undefined ? undefined : await readRecord(context, addressed, id, { keys: [] });
  const owned = grantedAction(context, record ? catalog.model(record.model) : addressed, actionKey);
  if (record) await authorizeRun(unrestricted(context), owned, [record.id]);
  const input = owned.action.ask?.find(({ key }) => key === inputKey);
  const [target] = input ? catalog.targetsOf(input) : [];
  if (!input || !target) throw refusal(404, "no_such_reference", { name: quotable(inputKey) });
  if (!rightsOf(context).reaches(target)) rightsOf(context).authorize("read", target);

  const choices =
    input.formulas.choices && checkInputFormula(Formulas.of(catalog), owned, input, "choices").expression;
  const isOffered = (select: Select): Sql => {
    if (!choices || (!record && usesRoot(choices, "edited"))) return select.isFinished;
    const judge = select.unrestricted;
    const edited = record && judge.follow(literal(record.id, { kind: "reference", model: owned.model }));
    return allOf([select.isFinished, judge.condition(choices, { subject: select.source, edited })]);
  };
  return pageOfChoices({ context, targets: [target], isOffered }, page);
}
