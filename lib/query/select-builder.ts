import type { Rights } from "../access/rights";
import type { Scope } from "../access/scope";
import type { Sql } from "../db/sql";
import type { Expression } from "../formula/expression";
import type { Field, Model } from "../models/definitions";
import type { Context } from "./context";
import type { Source } from "./from";

export type Applied = Extract<Expression, { node: "apply" }>;

export type Aggregate = Extract<Expression, { node: "aggregate" }>;

/** The records that a formula's roots stand for. */
export interface Bindings {
  subject: Source;
  edited?: Source;
  /** By default, `edited` as the context has it before the write. */
  old?: Source;
}

/** The part of `Select` that the compilers of formulas, sets and grants call back into. `Select` documents each member. */
export interface SelectBuilder {
  readonly context: Context;
  readonly model: Model;
  readonly source: Source;
  readonly rights?: Rights;
  readonly id: Sql;
  readonly from: Sql;
  readonly isFinished: Sql;
  readonly unrestricted: SelectBuilder;
  under(context: Context): SelectBuilder;
  nested(model: Model, context?: Context): SelectBuilder;
  follow(reference: Expression, bindings?: Bindings): Source;
  value(expression: Expression, bindings?: Bindings): Sql;
  condition(expression: Expression, bindings?: Bindings): Sql;
  compared(comparison: Applied, operands: Sql[]): Sql[];
  overWindow(aggregate: Aggregate, record: Source): Sql | undefined;
  column(field: Field, source?: Source): Sql;
  wantBare(field: Field): boolean;
  hasId(id: Sql | string[]): Sql;
  refersTo(field: Field, id: Sql | string[]): Sql;
  test(scope?: Scope, source?: Source): Sql | undefined;
  shows(field: Field, source?: Source): Sql | undefined;
}
