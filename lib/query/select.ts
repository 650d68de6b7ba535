import { joined, nothing, quoted, type Sql, sql, trusted } from "../db/sql";
import type { Expression } from "../formula/expression";
import type { Field, Model } from "../models/definitions";
import { store } from "../store";
import { valueType } from "../store/sql-types";
import type { Ordering, Wanted } from "../store/store";
import type { Context } from "./context";
import { selectMembers } from "./sets";

/** One record of a row: a relation under its alias. */
export interface Source {
  alias: Sql;
  /** It was reached through a reference, and is all nulls when that is empty. */
  optional: boolean;
  /** Where it is seen as a subtype: whether it is one. */
  guard?: Sql;
}

/** The records that a formula's roots stand for. */
export interface Bindings {
  subject: Source;
  edited?: Source;
}

type Applied = Extract<Expression, { node: "apply" }>;

function instant(iso: string): Sql {
  return sql`${quoted(iso)}::timestamptz`;
}

export function relationOf(
  { unsaved, asOf, withTrash, actor, catalog }: Context,
  model: Model,
  wanted?: Wanted,
): Sql {
  if (unsaved) return store.overlaid(model, unsaved, actor.userId, wanted);
  if (withTrash) return store.withTrash(model, wanted);
  if (!asOf) return store.relation(model, wanted);
  // The past may hold records of a subtype that has since been removed.
  const subtypes = catalog.family(model).map(({ id }) => id);
  return sql`(
    SELECT * FROM ${store.asOf(model, instant(asOf), wanted)} past WHERE ${store.stamp("_subtype", sql`past`)} = ANY (${subtypes}::int[])
  )`;
}

// A formula with fewer parts than this cannot outgrow a PostgreSQL number, and is spared the check.
const SAFE_SIZE = 500;

/** Compiles checked formulas for one SELECT, and collects the joins that they need. */
export class Select {
  /** The records that this selects from. */
  readonly source: Source;
  // Each is written last, when it is known what the whole statement wants of it.
  private readonly tables: (() => Sql)[] = [];
  private readonly followed = new Map<string, Source>();
  private readonly wanted: Wanted;
  private readonly depth: number;
  private few?: { ids?: Sql };

  constructor(
    readonly context: Context,
    readonly model: Model,
    relation?: Sql,
    outer?: Select,
  ) {
    this.wanted = {
      fields: outer?.wanted.fields ?? new Set(),
      version: false,
      bare: relation || context.unsaved ? undefined : new Set(),
    };
    this.depth = outer ? outer.depth + 1 : 0;
    const own = (): Sql => {
      const whole = relationOf(context, model, this.wanted);
      return outer || this.few?.ids ? store.readOnce(model, whole, this.few?.ids) : whole;
    };
    this.source = this.add((alias) => sql`${relation ?? own()} ${alias}`, false);
  }

  get id(): Sql {
    return sql`${this.source.alias}.id`;
  }

  get version(): Sql {
    this.wanted.version = true;
    return sql`${this.source.alias}.version`;
  }

  /** Whether the record's id is the one that an expression gives, or among those in a list. */
  hasId(id: Sql | string[]): Sql {
    return store.hasId(this.model, this.source.alias, id);
  }

  column(field: Field, alias = this.source.alias): Sql {
    this.wanted.fields.add(field.id);
    return store.column(field, alias);
  }

  refersTo(field: Field, id: Sql | string[]): Sql {
    this.wanted.fields.add(field.id);
    return store.refersTo(field, this.source.alias, id);
  }

  indexedOrder(field: Field): Ordering | undefined {
    return this.wantBare(field) ? store.indexedOrder(this.model, field, this.source.alias) : undefined;
  }

  /**
   * Says that there will be few rows: those that `ids` selects, or all of a small relation. Another server is then
   * asked only for the rows that they point to.
   */
  expectFew(ids?: Sql): this {
    this.few = { ids };
    return this;
  }

  /** Whether the record is no draft. Where it cannot be one, the question is left out of the query. */
  get isFinished(): Sql {
    const { asOf, catalog } = this.context;
    return asOf || catalog.mayHaveDrafts(this.model)
      ? sql`NOT ${store.stamp("_draft", this.source.alias)}`
      : sql`true`;
  }

  /** Read this last, once everything that needs a join has been compiled. */
  get from(): Sql {
    return this.firstTables(this.tables.length);
  }

  /** Puts another relation's rows beside those of the source. */
  beside(relation: Sql, on: (alias: Sql) => Sql = () => sql`true`): Source {
    return this.add((alias) => sql`JOIN ${relation} ${alias} ON ${on(alias)}`, false);
  }

  /** A SELECT inside this one, which may use its records. */
  nested(model: Model): Select {
    return new Select(this.context, model, undefined, this);
  }

  /** The record that a reference points to. However often it is followed, it is joined once. */
  follow(reference: Expression, bindings: Bindings = { subject: this.source }): Source {
    const { model } = reference.type;
    if (reference.node === "root" && reference.root !== "user") {
      return bindings[reference.root] ?? bindings.subject;
    }
    if (!model) throw new Error("Only a reference to one model can be followed.");
    const wider = reference.node === "narrow" ? reference.of : undefined;
    if (wider?.type.model && this.context.catalog.isA(model, wider.type.model)) {
      const source = this.follow(wider, bindings);
      return { ...source, guard: store.belongs(model, source.alias) };
    }
    const id = this.value(wider ?? reference, bindings);
    const path = JSON.stringify([model.id, id.text, id.values]);
    const source = this.followed.get(path) ?? this.join(model, id);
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

  /** Only the model's own relation, as it is stored, has its bare columns. */
  private wantBare(field: Field): boolean {
    this.wanted.fields.add(field.id);
    return this.wanted.bare?.add(field.id) !== undefined;
  }

  /** Adds to a comparison of the record's own field with constants what lets an index find the rows. */
  private indexed(
    test: Sql,
    { operation: { sign }, args: [first, ...rest] }: Applied,
    { subject }: Bindings,
  ): Sql {
    const values = rest.flatMap((arg) => (arg.node === "literal" && arg.value !== null ? arg.value : []));
    const isOwn =
      first?.node === "field" &&
      first.of.node === "root" &&
      first.of.root === "subject" &&
      subject === this.source;
    if (!sign || !isOwn || values.length < rest.length || !this.wantBare(first.field)) return test;
    const implied = store.indexedTest(this.model, first.field, subject.alias, { sign, values });
    return implied ? sql`(${test} AND ${implied})` : test;
  }

  private firstTables(count: number): Sql {
    return joined(
      this.tables.slice(0, count).map((clause) => clause()),
      " ",
    );
  }

  private add(clause: (alias: Sql) => Sql, optional: boolean): Source {
    const alias = trusted(`t${this.depth}_${this.tables.length}`);
    this.tables.push(() => clause(alias));
    return { alias, optional };
  }

  private join(model: Model, id: Sql): Source {
    const earlier = this.tables.length;
    const wanted = { fields: this.wanted.fields, version: false };
    const ids = (): Sql | undefined => {
      if (!this.few || !model.table?.link) return undefined;
      const isFew = this.few.ids ? sql`${this.id} IN (${this.few.ids})` : sql`true`;
      return sql`SELECT ${id} FROM ${this.firstTables(earlier)} WHERE ${isFew}`;
    };
    return this.add((alias) => {
      const relation = store.readOnce(model, relationOf(this.context, model, wanted), ids());
      return sql`LEFT JOIN ${relation} ${alias} ON ${store.hasId(model, alias, id)}`;
    }, true);
  }

  private compile(expression: Expression, bindings: Bindings, asCondition: boolean): Sql {
    switch (expression.node) {
      case "literal":
        return this.literal(expression.value, expression);
      case "root":
        if (expression.root === "user") return this.literal(this.context.actor.userId, expression);
        return this.read(expression, bindings, (alias) => sql`${alias}.id`);
      case "narrow":
        return this.read(expression, bindings, (alias) => sql`${alias}.id`);
      case "field":
        return this.read(expression.of, bindings, (alias) => this.column(expression.field, alias));
      case "stamp":
        return this.read(expression.of, bindings, (alias) => store.stamp(expression.name, alias));
      case "inline":
        return this.inlined(expression, bindings, asCondition);
      case "aggregate": {
        const members = selectMembers(this, expression.of, bindings, expression.args);
        return this.fill(expression.sql, [sql`(${members})`]);
      }
      case "all":
      case "related":
      case "subset":
      case "reached":
        throw new Error("A set has no value of its own.");
      case "apply":
        return this.applied(expression, bindings, asCondition);
    }
  }

  private read(record: Expression, bindings: Bindings, column: (alias: Sql) => Sql): Sql {
    const { alias, guard } = this.follow(record, bindings);
    return guard ? sql`(CASE WHEN ${guard} THEN ${column(alias)} END)` : column(alias);
  }

  private inlined(
    { of, body, field, type }: Extract<Expression, { node: "inline" }>,
    bindings: Bindings,
    asCondition: boolean,
  ): Sql {
    const { alias, optional, guard } = this.follow(of, bindings);
    let value = this.compile(body, { subject: { alias, optional: false } }, asCondition);
    const { unsaved, asOf, catalog } = this.context;
    const kept = field && !unsaved && !asOf ? catalog.definitions.totals?.[field.id] : undefined;
    if (kept) {
      // Until its backfill reaches a row, the total is worked out, so it is never missing and never stale.
      const total = store.total(kept.slot, type.kind, alias);
      value = sql`(CASE WHEN ${total.isKnown} THEN ${total.value} ELSE ${value} END)`;
    }
    // Of no record, even a constant is empty. A plain field is so already, and must stay indexable.
    const exists = guard ?? (optional && body.node !== "field" ? sql`${alias}.id IS NOT NULL` : undefined);
    return exists ? sql`(CASE WHEN ${exists} THEN ${value} END)` : value;
  }

  // `a + b + c…` leans left, so first operands are followed in a loop, which no length can overflow.
  private applied(expression: Expression, bindings: Bindings, asCondition: boolean): Sql {
    const chain: [Applied, boolean][] = [];
    let first: Expression | undefined = expression;
    for (; first?.node === "apply"; first = first.args[0]) {
      chain.push([first, asCondition]);
      asCondition &&= first.operation.connective === true;
    }
    const start = first ? this.compile(first, bindings, asCondition) : nothing;
    return chain.reduceRight((left, [part, isCondition]) => {
      const { operation, args, size } = part;
      const rest = args
        .slice(1)
        .map((arg) => this.compile(arg, bindings, isCondition && operation.connective === true));
      const result = this.fill((isCondition && operation.condition) || operation.sql, [left, ...rest]);
      if (isCondition) return this.indexed(result, part, bindings);
      return operation.multiplies && size > SAFE_SIZE ? sql`fieldhouse.in_range(${result})` : result;
    }, start);
  }

  private literal(value: string | null, { type }: Expression): Sql {
    const { kind, model = type.targets?.[0] } = type;
    const isRecord = kind === "reference" || kind === "id";
    const isValid = value !== null && !(isRecord && model && !store.isId(model, value));
    return sql`${isValid ? quoted(value) : sql`NULL`}::${valueType(type)}`;
  }

  private fill(template: string, operands: Sql[]): Sql {
    const { catalog, asOf } = this.context;
    const parts = template.split(/(\$[\d*|]|\$zone|now\(\))/).map((part) => {
      if (part === "$zone") return quoted(catalog.timeZone);
      if (part === "now()" && asOf) return instant(asOf);
      if (part === "$|") return joined(operands, " || ");
      if (part === "$*") return joined(operands.slice(template.includes("$1") ? 1 : 0));
      return (/^\$\d$/.test(part) && operands[Number(part[1]) - 1]) || trusted(part);
    });
    return joined(parts, "");
  }
}
