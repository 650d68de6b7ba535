import { joined, nothing, quoted, type Sql, sql, trusted } from "../db/sql";
import type { Expression } from "../formula/expression";
import type { Model } from "../models/definitions";
import { store } from "../store";
import { sqlType } from "../store/sql-types";
import type { Context } from "./context";

/** One record of a row: a relation under its alias. */
export interface Source {
  alias: Sql;
  /** It was reached through a reference, and is all nulls when that is empty. */
  optional: boolean;
}

/** The records that a formula's roots stand for. */
export interface Bindings {
  subject: Source;
  edited?: Source;
}

// A formula with fewer parts than this cannot outgrow a PostgreSQL number, and is spared the check.
const SAFE_SIZE = 500;

/** Compiles checked formulas for one SELECT, and collects the joins that they need. */
export class Select {
  /** The records that this selects from. */
  readonly source: Source;
  private readonly tables: Sql[] = [];
  private readonly followed = new Map<string, Source>();

  constructor(
    private readonly context: Context,
    model: Model,
    relation: Sql = store.relation(model),
  ) {
    this.source = this.add((alias) => sql`${relation} ${alias}`, false);
  }

  get id(): Sql {
    return sql`${this.source.alias}.id`;
  }

  /** Read this last, once everything that needs a join has been compiled. */
  get from(): Sql {
    return joined(this.tables, " ");
  }

  /** Puts another relation's rows beside those of the source. */
  beside(relation: Sql, on: (alias: Sql) => Sql = () => sql`true`): Source {
    return this.add((alias) => sql`JOIN ${relation} ${alias} ON ${on(alias)}`, false);
  }

  /** The record that a reference points to. However often it is followed, it is joined once. */
  follow(reference: Expression, bindings: Bindings = { subject: this.source }): Source {
    if (reference.node === "root" && reference.root !== "user")
      return bindings[reference.root] ?? bindings.subject;
    const { model } = reference.type;
    if (!model) throw new Error("Only a reference can be followed.");
    const id = this.value(reference, bindings);
    const path = `${model.id} ${id.text}`;
    const source =
      this.followed.get(path) ??
      this.add((alias) => sql`LEFT JOIN ${store.relation(model)} ${alias} ON ${alias}.id = ${id}`, true);
    this.followed.set(path, source);
    return source;
  }

  value(expression: Expression, bindings: Bindings = { subject: this.source }): Sql {
    return this.compile(expression, bindings, false);
  }

  /** A test for WHERE, which may be null where `value` would be false. */
  condition(expression: Expression, bindings: Bindings = { subject: this.source }): Sql {
    return this.compile(expression, bindings, true);
  }

  private add(clause: (alias: Sql) => Sql, optional: boolean): Source {
    const alias = trusted(`t${this.tables.length}`);
    this.tables.push(clause(alias));
    return { alias, optional };
  }

  private compile(expression: Expression, bindings: Bindings, asCondition: boolean): Sql {
    switch (expression.node) {
      case "literal":
        return this.literal(expression.value, expression);
      case "root":
        if (expression.root === "user") return this.literal(this.context.actor.userId, expression);
        return sql`${this.follow(expression, bindings).alias}.id`;
      case "field":
        return store.column(expression.field, this.follow(expression.of, bindings).alias);
      case "stamp":
        return store.stamp(expression.name, this.follow(expression.of, bindings).alias);
      case "inline": {
        const subject = this.follow(expression.of, bindings);
        const body = this.compile(expression.body, { subject }, asCondition);
        // Of no record, even a constant is empty. A plain field is so already, and must stay indexable.
        const isGuarded = subject.optional && expression.body.node !== "field";
        return isGuarded ? sql`(CASE WHEN ${subject.alias}.id IS NOT NULL THEN ${body} END)` : body;
      }
      case "apply":
        return this.applied(expression, bindings, asCondition);
    }
  }

  // `a + b + c…` leans left, so first operands are followed in a loop, which no length can overflow.
  private applied(expression: Expression, bindings: Bindings, asCondition: boolean): Sql {
    const chain: [Extract<Expression, { node: "apply" }>, boolean][] = [];
    let first: Expression | undefined = expression;
    for (; first?.node === "apply"; first = first.args[0]) {
      chain.push([first, asCondition]);
      asCondition &&= first.operation.connective === true;
    }
    const start = first ? this.compile(first, bindings, asCondition) : nothing;
    return chain.reduceRight((left, [{ operation, args, size }, isCondition]) => {
      const rest = args
        .slice(1)
        .map((arg) => this.compile(arg, bindings, isCondition && operation.connective === true));
      const result = this.fill((isCondition && operation.condition) || operation.sql, [left, ...rest]);
      return operation.multiplies && size > SAFE_SIZE ? sql`fieldhouse.in_range(${result})` : result;
    }, start);
  }

  private literal(value: string | null, { type: { kind } }: Expression): Sql {
    if (value === null) return sql`NULL::${sqlType(kind)}`;
    const namesNoRecord = (kind === "reference" || kind === "id") && !store.isId(value);
    return sql`${quoted(namesNoRecord ? "0" : value)}::${sqlType(kind)}`;
  }

  private fill(template: string, operands: Sql[]): Sql {
    const parts = template.split(/(\$[\d*|]|\$zone)/).map((part) => {
      if (part === "$zone") return quoted(this.context.catalog.timeZone);
      if (part === "$|") return joined(operands, " || ");
      if (part === "$*") return joined(operands.slice(template.includes("$1") ? 1 : 0));
      return (/^\$\d$/.test(part) && operands[Number(part[1]) - 1]) || trusted(part);
    });
    return joined(parts, "");
  }
}
