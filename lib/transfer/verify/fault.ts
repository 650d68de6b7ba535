import { named } from "../../i18n/text";
import type { Field, Model } from "../../models/definitions";
import type { MessageParams, Problem, ProblemCode } from "../../problems";

/** Something wrong with a stored record. Its `path` is the key of a field or a rule, or is empty. */
export interface Fault extends Problem {
  model: string;
  /** Undefined when no one record can be blamed. */
  record: string | undefined;
}

export type FaultDetails = Pick<Problem, "path" | "code" | "params">;

export function aboutField(field: Field, code: ProblemCode, params?: MessageParams): FaultDetails {
  return { path: field.key, code, params: { field: named(field), ...params } };
}

export function faultAt(model: Model, record: string | undefined, details: FaultDetails): Fault {
  return { model: model.key, record, ...details };
}
