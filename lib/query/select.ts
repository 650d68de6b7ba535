import { type Rights, rightsOf } from "../access/rights";
import type { Scope } from "../access/scope";
import { allOf, type Sql, sql } from "../db/sql";
import type { Expression } from "../formula/expression";
import type { Field, Model } from "../models/definitions";
import { store } from "../store";
import { columnEquality } from "../store/equality";
import { comparable } from "../store/sql-types";
import type { Ordering } from "../store/store";
import { comparedOperands, compile, onlyIf } from "./compile";
import { beforeWrite, type Context, unrestricted } from "./context";
import { deletionOf, From, type Source } from "./from";
import { scopeTest } from "./scopes";
import type { Aggregate, Applied, Bindings, SelectBuilder } from "./select-builder";
import { windowValue } from "./windows";

/** Which records a query is for, in a form that any SELECT from their model can use. */
export type Where = (select: Select) => Sql;

/** For reading a deleted record's last version together with what went to the trash with it, such as its lines. */
export function withItsDeletion(context: Context, { alias }: Source): Context {
  return { ...context, withTrash: true, deletion: sql`${alias}.trashed_with` };
}

/**
 * One SELECT, and the joins that its formulas need. This is where grants take hold: records that the actor may not read are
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
    return compile(this, expression, bindings, false);
  }

  /** A test for WHERE, which may be null where `value` would be false. */
  condition(expression: Expression, bindings: Bindings = { subject: this.source }): Sql {
    return compile(this, expression, bindings, true);
  }

  compared(comparison: Applied, operands: Sql[]): Sql[] {
    return comparedOperands(this, comparison, operands);
  }

  /** An aggregate as a window over the rows of `expectAll`. Undefined where each record must work it out for itself. */
  overWindow(aggregate: Aggregate, record: Source): Sql | undefined {
    const { rows, context, tables } = this;
    if (!rows || context.unsaved || context.withTrash) return undefined;
    const value = windowValue(this, aggregate, record, { ...rows, areFew: tables.hasFew });
    if (value) rows.hasWindows = true;
    return value;
  }

  /** Asks for a field's bare column, which an index may cover. False if there is none, or if some records hide it. */
  wantBare(field: Field): boolean {
    return !this.shows(field) && this.tables.wantBare(field);
  }
}
