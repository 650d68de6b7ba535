import { quoted, type Sql, sql } from "../../db/sql";
import { NOT_DELETED } from "../../formula/functions/comparisons";
import { type Expression, partsOf, variable } from "../../formula/expression";
import { stringifyJson } from "../../json";
import type { Model } from "../../models/definitions";
import type { Context } from "../../query/context";
import type { Source } from "../../query/from";
import { Projection } from "../../query/projection";
import { Select, withItsDeletion } from "../../query/select";
import type { Bindings } from "../../query/select-builder";
import { store } from "../../store";
import { valueType } from "../../store/sql-types";
import type { CheckedSteps } from "../steps";
import type { Match } from "../steps/step-type";

/** A query of a batch has one row, its _frame_, for each match: a JSON object with its ids and its run's variables. */

/** Variables as text, by name. */
export type Variables = ReadonlyMap<string, string | null>;

/** What all the queries of one batch share. */
export interface Setting {
  context: Context;
  checked: Pick<CheckedSteps, "model" | "oldParts">;
  /** The variables that are the same for every run, and so are sent once. */
  shared: Variables;
  /** If the runs' records have been deleted: a relation of their last versions. */
  deleted?: Sql;
}

export const oldVariable = (index: number): string => `old.${index}`;

function variableOf({ checked }: Setting, part: Expression): string | undefined {
  if (part.node === "variable") return part.name;
  const index = checked.oldParts.indexOf(part);
  return index < 0 ? undefined : oldVariable(index);
}

/** The frames for some matches, with only the variables that the expressions read. */
export function framesOf(setting: Setting, matches: Match[], expressions: Expression[]): object[] {
  const parts = expressions.flatMap((expression) => partsOf(expression));
  const names = [...new Set(parts.flatMap(({ part }) => variableOf(setting, part) ?? []))];
  return matches.map(({ run, id }) => ({
    ...Object.fromEntries(names.map((name) => [name, run.variables.get(name)])),
    record: run.id,
    match: id,
  }));
}

/** Frames as a relation of `frame` and `place`, which counts from 1. */
export function frameRelation(frames: object[]): Sql {
  return sql`(
    SELECT * FROM jsonb_array_elements(${stringifyJson(frames)}::jsonb) WITH ORDINALITY AS frames (frame, place)
  )`;
}

/** A SELECT from frames. A record that an earlier step has deleted reads as empty. */
export class FrameSelect {
  readonly select: Select;
  readonly projection: Projection;
  readonly bindings: Bindings;
  /** SQL that takes the place of some parts of formulas. */
  readonly replaced = new Map<Expression, Sql>();

  /** With a `model`, bare names are those of each frame's match, and otherwise those of its run's record. */
  constructor(
    private readonly setting: Setting,
    relation: Sql,
    model?: Model,
  ) {
    const { context, checked } = setting;
    if (setting.deleted) this.replaced.set(NOT_DELETED, sql`false`);
    const supplied = (part: Expression): Sql | undefined => this.replaced.get(part) ?? this.variable(part);
    this.select = new Select({ ...context, supplied }, checked.model, relation).expectFew();
    this.projection = new Projection(context.catalog, this.select);
    const follow = (name: string, of: Model) =>
      this.select.follow(variable(name, { kind: "reference", model: of }));
    const edited = setting.deleted ? this.lastVersion(setting.deleted) : follow("record", checked.model);
    this.bindings = { subject: model ? follow("match", model) : edited, edited };
  }

  get frame(): Sql {
    return sql`${this.select.source.alias}.frame`;
  }

  get place(): Sql {
    return sql`${this.select.source.alias}.place`;
  }

  private lastVersion(deleted: Sql): Source {
    const { select } = this;
    const id = select.value(variable("record", { kind: "reference", model: select.model }));
    const row = select.beside(deleted, (alias) => store.hasId(select.model, alias, id));
    const source = { ...row, context: withItsDeletion(select.context, row) };
    return {
      ...source,
      guard: select.under(source.context).test(select.rights?.rows("read", select.model), source),
    };
  }

  private variable(part: Expression): Sql | undefined {
    const { shared } = this.setting;
    const name = variableOf(this.setting, part);
    if (name === undefined) return undefined;
    const text = shared.has(name) ? sql`${shared.get(name)}::text` : sql`(${this.frame} ->> ${quoted(name)})`;
    return sql`${text}::${valueType(part.type)}`;
  }
}
