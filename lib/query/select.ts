import { type Rights, rightsOf } from "../access/rights";
import type { Scope } from "../access/scope";
import { allOf, joined, nothing, quoted, type Sql, sql, trusted } from "../db/sql";
import { type Expression, startOf } from "../formula/expression";
import type { Field, Model } from "../models/definitions";
import { settings } from "../settings";
import { store } from "../store";
import { columnEquality } from "../store/equality";
import { comparable, valueType } from "../store/sql-types";
import type { Ordering } from "../store/store";
import { beforeWrite, type Context, unrestricted } from "./context";
import { unlessWithheld } from "./currencies";
import { deletionOf, From, instant, type Source } from "./from";
import { revealTest, scopeTest } from "./scopes";
import type { Bindings, SelectBuilder } from "./select-builder";
import { selectMembers } from "./sets";
import { isBelow } from "./trees";
import { windowValue } from "./windows";

/** Which records a query is for, in a form that any SELECT from their model can use. */
export type Where = (select: Select) => Sql;

type Applied = Extract<Expression, { node: "apply" }>;

type Inline = Extract<Expression, { node: "inline" }>;

// A formula with fewer parts than this cannot outgrow a PostgreSQL number, and is spared the check.
const SAFE_SIZE = 500;

function onlyIf(condition: Sql | undefined, value: Sql): Sql {
  return condition ? sql`(CASE WHEN ${condition} THEN ${value} END)` : value;
}

/** For reading a deleted record's last version together with what went to the trash with it, such as its lines. */
export function withItsDeletion(context: Context, { alias }: Source): Context {
  return { ...context, withTrash: true, deletion: sql`${alias}.trashed_with` };
}

/**
 * Compiles checked formulas for one SELECT. This is where grants take hold: records that the actor may not read are
 * left out or read as none, and hidden values read as empty.
 */
export class Select implements SelectBuilder {
  /** The records that this selects from. */
  readonly source: Source;
  /** Undefined where nothing is withheld. */
  readonly rights?: Rights;
  private readonly tables: From;
  /** Set by `expectAll`. */
  private rows?: { conditions: Sql[]; hasWindows: boolean };

  /** If `relation` replaces the model's own, grants do not filter its rows, and the caller must do that. */
  constructor(
    readonly context: Context,
    readonly model: Model,
    relation?: Sql | From,
    outer?: Select,
  ) {
    this.tables = relation instanceof From ? relation : new From(context, model, relation, outer?.tables);
    this.source = this.tables.source;
    const rights = rightsOf(context);
    this.rights = context.seesAll || rights.areFull ? undefined : rights;
    const readable = relation ? undefined : this.test(this.rights?.rows("read", model));
    if (readable) this.tables.keepOnly(readable);
  }

  get id(): Sql {
    return sql`${this.source.alias}.id`;
  }

  get version(): Sql {
    this.tables.wantVersion();
    return sql`${this.source.alias}.version`;
  }

  /** Whether the record's id is the one that an expression gives, or among those in a list. */
  hasId(id: Sql | string[]): Sql {
    return store.hasId(this.model, this.source.alias, id);
  }

  /** The same SELECT, for what must see everything: a rule, or a revealed field. */
  get unrestricted(): Select {
    return this.rights ? this.under(unrestricted(this.context)) : this;
  }

  under(context: Context): Select {
    const select = new Select(context, this.model, this.tables);
    select.rows = this.rows;
    return select;
  }

  /** Whether a record is within a scope. Undefined where there is nothing to ask. */
  test(scope: Scope = true, source = this.source): Sql | undefined {
    return scope === true ? undefined : scopeTest(this, scope, source);
  }

  /** Whether a record shows a field. Undefined where all do. */
  shows(field: Field, source = this.source): Sql | undefined {
    return this.test(this.rights?.showing(this.context.catalog.ownerOf(field), field), source);
  }

  column(field: Field, source = this.source): Sql {
    this.tables.want(field);
    return onlyIf(this.shows(field, source), store.column(field, source.alias));
  }

  dayKey(field: Field): Sql {
    this.tables.want(field);
    return onlyIf(this.shows(field), store.dayKey(field, this.source.alias));
  }

  refersTo(field: Field, id: Sql | string[]): Sql {
    this.tables.want(field);
    const [refers, shown] = [store.refersTo(field, this.source.alias, id), this.shows(field)];
    return shown ? allOf([refers, shown]) : refers;
  }

  /** Whether a field has the same value as in the row `alias`, in the sense of a unique constraint. */
  hasSame(field: Field, alias: Sql): Sql {
    const own = this.source.alias;
    const equality = columnEquality(this.model, field);
    this.tables.want(field);
    if (!equality) return sql`${store.uniqueKey(field, own)} = ${store.uniqueKey(field, alias)}`;
    const wanted = store.column(field, alias);
    const [left, right] = [equality.own(store.column(field, own)), equality.other(wanted)];
    const test = sql`${comparable(field, left)} = ${comparable(field, right)}`;
    return equality.indexed && this.wantBare(field) ? allOf([test, equality.indexed(own, [wanted])]) : test;
  }

  indexedOrder(field: Field): Ordering | undefined {
    return this.wantBare(field) ? store.indexedOrder(this.model, field, this.source.alias) : undefined;
  }

  /**
   * Says that there will be few rows: those that `ids` selects, or all of a small relation. Another server is then
   * asked only for the rows that they point to.
   */
  expectFew(ids?: Sql): this {
    this.tables.expectFew(ids);
    return this;
  }

  /**
   * Says that formulas will be worked out for all the rows that meet a condition, and gives that back. From then on a rank
   * or a running total is worked out for these together, and is empty for any other row.
   */
  expectAll(condition: Sql = sql`true`): Sql {
    this.rows ??= { conditions: [], hasWindows: false };
    this.rows.conditions.push(condition);
    return condition;
  }

  /** Whether that has happened. */
  get hasWindows(): boolean {
    return this.rows?.hasWindows ?? false;
  }

  /** Whether the record is no draft. Where it cannot be one, the question is left out of the query. */
  get isFinished(): Sql {
    const { asOf, catalog } = this.context;
    return asOf || catalog.mayHaveDrafts(this.model) ? this.isInUniqueIndexes : sql`true`;
  }

  /** Unique indexes leave drafts out. A query can use them only if it has this test too, even on a model with no drafts. */
  get isInUniqueIndexes(): Sql {
    return sql`NOT ${store.stamp("_draft", this.source.alias)}`;
  }

  /** Read this last, once everything that needs a join has been compiled. */
  get from(): Sql {
    return this.tables.clause;
  }

  /** Puts another relation's rows beside those of the source. */
  beside(relation: Sql, on: (alias: Sql) => Sql = () => sql`true`): Source {
    return this.tables.beside(relation, on);
  }

  /** A SELECT inside this one, which may use its records. What is in the trash is in no set. */
  nested(
    model: Model,
    context: Context = { ...this.context, withTrash: Boolean(this.context.deletion) },
  ): Select {
    const select = new Select(context, model, undefined, this);
    const { deletion } = context;
    if (deletion && !model.table) {
      select.tables.keepOnly(sql`coalesce(${deletionOf(model, select.source.alias)} = ${deletion}, true)`);
    }
    return select;
  }

  /** The record that a reference points to. */
  follow(reference: Expression, bindings: Bindings = { subject: this.source }): Source {
    const { model } = reference.type;
    if (reference.node === "root" && reference.root !== "user" && reference.root !== "old") {
      return bindings[reference.root] ?? bindings.subject;
    }
    if (!model) throw new Error("Only a reference to one model can be followed.");
    if (reference.node === "root" && reference.root === "old") {
      const { alias } = bindings.edited ?? bindings.subject;
      return bindings.old ?? this.tables.join(beforeWrite(this.context), model, sql`${alias}.id`);
    }
    const wider = reference.node === "narrow" ? reference.of : undefined;
    if (wider?.type.model && this.context.catalog.isA(model, wider.type.model)) {
      const source = this.follow(wider, bindings);
      return { ...source, guard: allOf([store.belongs(model, source.alias), source.guard ?? sql`true`]) };
    }
    // A window repeats the FROM clause, which would double with each window that it held.
    const joiner = this.rows ? new Select(this.context, this.model, this.tables) : this;
    const source = this.tables.join(this.context, model, joiner.value(wider ?? reference, bindings));
    const readable = this.test(this.rights?.rows("read", model), source);
    return readable ? { ...source, guard: allOf([sql`${source.alias}.id IS NOT NULL`, readable]) } : source;
  }

  /** Whether an id is that of a record of a model, be it readable or not. */
  isIdOf(model: Model, id: Sql): Sql {
    return sql`${this.tables.join(this.context, model, id).alias}.id IS NOT NULL`;
  }

  value(expression: Expression, bindings: Bindings = { subject: this.source }): Sql {
    return this.compile(expression, bindings, false);
  }

  /** A test for WHERE, which may be null where `value` would be false. */
  condition(expression: Expression, bindings: Bindings = { subject: this.source }): Sql {
    return this.compile(expression, bindings, true);
  }

  /** A comparison's operands, in the form in which SQL's own operator compares them. */
  compared(comparison: Applied, operands: Sql[]): Sql[] {
    const [first = nothing, ...rest] = this.asCompared(comparison, operands);
    return [this.fill(comparison.fn.compared ?? "$1", [first]), ...rest];
  }

  private wantBare(field: Field): boolean {
    return !this.shows(field) && this.tables.wantBare(field);
  }

  private userValue(expression: Expression): string | null | undefined {
    const { userValues, unsaved, deletion } = this.context;
    return unsaved || deletion ? undefined : userValues?.get(expression);
  }

  private constant(value: Expression): string | null | undefined {
    if (value.node === "literal") return value.value;
    return value.type.kind === "reference" && value.type.model ? this.userValue(value) : undefined;
  }

  /** Where a field is compared with constants, adds an implied test that an index can serve. */
  private indexed(test: Sql, { fn: { sign }, args: [first, ...rest] }: Applied, { subject }: Bindings): Sql {
    const values = rest.flatMap((arg) => this.constant(arg) ?? []);
    const isOwn =
      first?.node === "field" &&
      first.of.node === "root" &&
      first.of.root === "subject" &&
      subject === this.source;
    if (!sign || !isOwn || values.length < rest.length || !this.wantBare(first.field)) return test;
    const equality = sign === "=" ? columnEquality(this.model, first.field) : undefined;
    const implied = equality
      ? equality.indexed?.(subject.alias, values.map(quoted))
      : store.indexedTest(this.model, first.field, subject.alias, { sign, values });
    return implied ? sql`(${test} AND ${implied})` : test;
  }

  /** Where `=` has an adopted column on either side, its operands are compared as that column would. */
  private asCompared({ fn, args }: Applied, operands: Sql[]): Sql[] {
    for (const arg of fn.sign === "=" ? args : []) {
      const field = arg.node !== "literal" && arg.type.kind === "text" ? arg.type.source : undefined;
      const equality = field?.columns && columnEquality(this.context.catalog.ownerOf(field), field);
      if (!equality) continue;
      return operands.map((operand, index) =>
        args[index] === arg ? equality.own(operand) : equality.other(operand),
      );
    }
    return operands;
  }

  private contextOf(expression: Expression, { subject, edited = subject }: Bindings): Context {
    const start = startOf(expression);
    if (start === "old") return beforeWrite(this.context);
    const source = start === "subject" ? subject : start === "edited" ? edited : undefined;
    return source?.context ?? this.context;
  }

  private compile(expression: Expression, bindings: Bindings, asCondition: boolean): Sql {
    const supplied = this.context.supplied?.(expression);
    if (supplied) return supplied;
    const known = this.userValue(expression);
    if (known !== undefined) return this.literal(known, expression);
    const context = this.contextOf(expression, bindings);
    if (context !== this.context) return this.under(context).compile(expression, bindings, asCondition);
    switch (expression.node) {
      case "literal":
        return this.literal(expression.value, expression);
      case "variable":
        return this.literal(null, expression);
      case "root":
        if (expression.root === "user") return this.literal(this.context.actor.userId, expression);
        return this.read(expression, bindings, ({ alias }) => sql`${alias}.id`);
      case "narrow":
        return this.read(expression, bindings, ({ alias }) => sql`${alias}.id`);
      case "field": {
        const { of, field } = expression;
        const isKnown = of.node === "root" && of.root === "user" && this.rights?.knowsOwn(field);
        const reader = isKnown ? this.unrestricted : this;
        return reader.read(of, bindings, (source) => reader.column(field, source));
      }
      case "stamp":
        return this.read(expression.of, bindings, ({ alias }) => store.stamp(expression.name, alias));
      case "inline":
        return this.inlined(expression, bindings, asCondition);
      case "aggregate":
        return this.aggregated(expression, bindings);
      case "all":
      case "related":
      case "subset":
      case "reached":
        throw new Error("A set has no value of its own.");
      case "apply":
        return this.applied(expression, bindings, asCondition);
    }
  }

  private aggregated(aggregate: Extract<Expression, { node: "aggregate" }>, bindings: Bindings): Sql {
    const [{ of, seeksAncestor }, [sought]] = [aggregate, aggregate.args];
    if (seeksAncestor && sought && of.node === "related") return isBelow(this, of, sought, bindings);
    const [{ rows }, { unsaved, withTrash }] = [this, this.context];
    const record = bindings.edited ?? bindings.subject;
    const together =
      rows &&
      !unsaved &&
      !withTrash &&
      windowValue(this, aggregate, record, { ...rows, areFew: this.tables.hasFew });
    if (!together) {
      return this.fill(aggregate.sql, [
        sql`(${selectMembers(this, aggregate.of, bindings, aggregate.args)})`,
      ]);
    }
    rows.hasWindows = true;
    return together;
  }

  private read(record: Expression, bindings: Bindings, column: (source: Source) => Sql): Sql {
    const source = this.follow(record, bindings);
    return onlyIf(source.guard, column(source));
  }

  private inlined(inline: Inline, bindings: Bindings, asCondition: boolean): Sql {
    const { of, body, field } = inline;
    const source = this.follow(of, bindings);
    const { alias, optional, guard } = source;
    const valueBy = (select: Select): Sql => select.workedOut(inline, alias, asCondition);
    const revealed = (field && this.rights?.revealing(this.context.catalog.ownerOf(field), field)) ?? false;
    let value =
      revealed === true
        ? valueBy(this.unrestricted)
        : onlyIf(field && this.shows(field, source), valueBy(this));
    if (typeof revealed !== "boolean") {
      value = sql`(CASE WHEN ${revealTest(this, revealed, source)} THEN ${valueBy(this.unrestricted)} ELSE ${value} END)`;
    }
    // If the reference is empty, even a constant formula must be NULL. A plain field already is, and a CASE would hide
    // it from indexes.
    return onlyIf(
      guard ?? (optional && body.node !== "field" ? sql`${alias}.id IS NOT NULL` : undefined),
      value,
    );
  }

  private workedOut({ body, field, type }: Inline, alias: Sql, asCondition: boolean): Sql {
    const live = (): Sql => this.compile(body, { subject: { alias, optional: false } }, asCondition);
    const { unsaved, asOf, catalog, survey } = this.context;
    const kept = field && !unsaved && !asOf ? catalog.definitions.totals?.[field.id] : undefined;
    if (!field || !kept || this.rights?.seesAllOf(field) === false) return live();
    const total = store.total(kept.slot, type.kind, alias);
    // Only the bare value can have an index.
    if (survey?.filledTotals.has(kept.slot) && !this.context.withTrash) return total.value;
    // Until its backfill reaches a row, the total is worked out, so it is never missing and never stale.
    return sql`(CASE WHEN ${total.isKnown} THEN ${total.value} ELSE ${live()} END)`;
  }

  // `a + b + c…` leans left, so first operands are followed in a loop, which no length can overflow.
  private applied(expression: Expression, bindings: Bindings, asCondition: boolean): Sql {
    const chain: [Applied, boolean][] = [];
    let first: Expression | undefined = expression;
    for (; first?.node === "apply"; first = first.args[0]) {
      chain.push([first, asCondition]);
      asCondition &&= first.fn.connective === true;
    }
    const start = first ? this.compile(first, bindings, asCondition) : nothing;
    return chain.reduceRight((left, [part, isCondition]) => {
      const { fn, args, size } = part;
      const rest = args
        .slice(1)
        .map((arg) => this.compile(arg, bindings, isCondition && fn.connective === true));
      const result = this.fill(
        (isCondition && fn.condition) || fn.sql,
        this.asCompared(part, [left, ...rest]),
        part,
      );
      if (fn.isCurrency && this.rights) {
        return unlessWithheld(part, result, {
          follow: (reference) => this.follow(reference, bindings),
          shows: (field, source) => this.shows(field, source),
        });
      }
      if (isCondition) return this.indexed(result, part, bindings);
      return fn.multiplies && size > SAFE_SIZE ? sql`fieldhouse.in_range(${result})` : result;
    }, start);
  }

  private literal(value: string | null, expression: Expression): Sql {
    const { type } = expression;
    if (type.kind === "set" && expression.node === "aggregate" && value !== null) {
      return sql`${quoted(value)}::${valueType({ ...expression.of.type, kind: "id" })}[]`;
    }
    const { kind, model = type.targets?.[0] } = type;
    const isRecord = kind === "reference" || kind === "id";
    const isValid = value !== null && !(isRecord && model && !store.isId(model, value));
    return sql`${isValid ? quoted(value) : sql`NULL`}::${valueType(type)}`;
  }

  private fill(template: string, operands: Sql[], applied?: Applied): Sql {
    const { catalog, asOf } = this.context;
    const parts = template.split(/(\$[\d*|]|\$zone|\$labels|now\(\))/).map((part) => {
      if (part === "$zone") return quoted(applied?.timeZone ?? catalog.timeZone);
      if (part === "$labels") {
        return sql`${quoted(JSON.stringify(applied?.fn.labels?.(settings().language)))}::jsonb`;
      }
      if (part === "now()" && asOf) return instant(asOf);
      if (part === "$|") return joined(operands, " || ");
      if (part === "$*") return joined(operands.slice(template.includes("$1") ? 1 : 0));
      return (/^\$\d$/.test(part) && operands[Number(part[1]) - 1]) || trusted(part);
    });
    return joined(parts, "");
  }
}
