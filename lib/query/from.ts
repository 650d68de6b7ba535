import { joined, nothing, quoted, type Sql, sql, trusted } from "../db/sql";
import type { Field, Model } from "../models/definitions";
import { store } from "../store";
import type { Wanted } from "../store/store";
import type { Context } from "./context";

/** One record of a row: a relation under its alias. */
export interface Source {
  alias: Sql;
  /** It was reached through a reference, and is all nulls when that is empty. */
  optional: boolean;
  /** True if the record is of the expected subtype and the actor may read it. */
  guard?: Sql;
  /** What is read from it is read in this context, and not in that of the SELECT. */
  context?: Context;
}

export function instant(iso: string): Sql {
  return sql`${quoted(iso)}::timestamptz`;
}

/** All of a model's records, whatever the actor may read. */
export function relationOf(
  { unsaved, asOf, withTrash, actor, catalog, onRead }: Context,
  model: Model,
  wanted?: Wanted,
): Sql {
  onRead?.(model);
  if (unsaved) return store.overlaid(model, unsaved, actor.userId, wanted);
  if (withTrash) return store.withTrash(model, wanted);
  if (!asOf) return store.relation(model, wanted);
  // The past may hold records of a subtype that has since been removed.
  const subtypes = catalog.family(model).map(({ id }) => id);
  return sql`(
    SELECT * FROM ${store.asOf(model, instant(asOf), wanted)} past WHERE ${store.stamp("_subtype", sql`past`)} = ANY (${subtypes}::int[])
  )`;
}

/** The deletion with which a record went to the trash, or null. */
export function deletionOf(model: Model, alias: Sql): Sql {
  return sql`(
    SELECT trashed_with FROM ${store.versions(model)} gone
    WHERE ${store.hasId(model, sql`gone`, sql`${alias}.id`)} AND trashed_with IS NOT NULL
  )`;
}

/** The FROM clause of one SELECT, which gains joins as formulas are compiled for it. */
export class From {
  readonly source: Source;
  // These are rendered last, once it is known which columns the whole statement needs.
  private readonly tables: (() => Sql)[] = [];
  private readonly joins = new Map<string, Source>();
  private readonly wanted: Wanted;
  private readonly depth: number;
  private few?: { ids?: Sql };
  private filter?: Sql;

  /** With an `alias` for a relation, it is for the keys of an index, where a row goes by its table's name. */
  constructor(context: Context, model: Model, given?: Sql | { alias: Sql }, outer?: From) {
    const relation = given && "alias" in given ? given.alias : given;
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
    this.source =
      given && "alias" in given
        ? { alias: given.alias, optional: false }
        : this.add((alias) => sql`${relation ?? own()} ${alias}`, false);
  }

  get clause(): Sql {
    // The planner treats a join to one empty row as a WHERE, and no query can forget it.
    const filter = this.filter ? sql` JOIN (SELECT) readable ON ${this.filter}` : nothing;
    return sql`${this.firstTables(this.tables.length)}${filter}`;
  }

  keepOnly(condition: Sql): void {
    this.filter = condition;
  }

  want(field: Field): void {
    this.wanted.fields.add(field.id);
  }

  wantVersion(): void {
    this.wanted.version = true;
  }

  /** Only the model's own relation, as it is stored, has its bare columns. */
  wantBare(field: Field): boolean {
    this.want(field);
    return this.wanted.bare?.add(field.id) !== undefined;
  }

  expectFew(ids?: Sql): void {
    this.few = { ids };
  }

  get hasFew(): boolean {
    return this.few !== undefined;
  }

  beside(relation: Sql, on: (alias: Sql) => Sql): Source {
    return this.add((alias) => sql`JOIN ${relation} ${alias} ON ${on(alias)}`, false);
  }

  /** The record with an id. However often it is asked for, it is joined once. */
  join(context: Context, model: Model, id: Sql): Source {
    const { asOf, withTrash, unsaved } = context;
    const path = JSON.stringify([model.id, id.text, id.values, asOf, Boolean(withTrash), Boolean(unsaved)]);
    const source = this.joins.get(path) ?? this.addJoin(context, model, id);
    this.joins.set(path, source);
    return source;
  }

  private addJoin(context: Context, model: Model, id: Sql): Source {
    const earlier = this.tables.length;
    const wanted = { fields: this.wanted.fields, version: false };
    const ids = (): Sql | undefined => {
      if (!this.few || !model.table?.link) return undefined;
      const isFew = this.few.ids ? sql`${this.source.alias}.id IN (${this.few.ids})` : sql`true`;
      return sql`SELECT ${id} FROM ${this.firstTables(earlier)} WHERE ${isFew}`;
    };
    return this.add((alias) => {
      const relation = store.readOnce(model, relationOf(context, model, wanted), ids());
      return sql`LEFT JOIN ${relation} ${alias} ON ${store.hasId(model, alias, id)}`;
    }, true);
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
}
