import type { Actor } from "../access/actor";
import type { Db } from "../db/client";
import { serverTimeZone } from "../db/time-zones";
import type { Sql } from "../db/sql";
import type { Expression } from "../formula/expression";
import type { ProductLanguage } from "../i18n/locale";
import type { Catalog } from "../models/catalog";
import { limits } from "../limits";
import { type Model, rootId } from "../models/definitions";
import type { Unsaved } from "../store/store";

/** Facts about the stored data that allow a faster query. */
export interface Survey {
  /** By id, the root models that are too large to be read whole, with about how many records. */
  largeModels: Map<number, number>;
  /** The slots of the totals that every record has. */
  filledTotals: Set<number>;
  /** The names of the indexes that are ready. They are looked up only while some model is huge. */
  indexes?: Set<string>;
}

/** What every query runs under: a connection, one version of the definitions, and who is asking. */
export interface Context {
  db: Db;
  catalog: Catalog;
  actor: Actor;
  /** The language whose alphabet text is sorted by. */
  language?: ProductLanguage;
  /** Only for reading, since within a write a new record has no totals yet. */
  survey?: Survey;
  /** Parts of formulas that depend only on `$user`, as text. See `user-values.ts`. */
  userValues?: Map<Expression, string | null>;
  /** The SQL for the parts of formulas whose values the caller supplies, such as variables. */
  supplied?(part: Expression): Sql | undefined;
  /** Is told of each model whose records a query reads. */
  onRead?(model: Model): void;
  /** Changes to see as if they were stored. Totals are then worked out afresh, since the stored ones lack them. */
  unsaved?: Unsaved;
  /** The ids of records that are exchanging unique values. Only the constraints judge a clash with one of these. */
  trading?: string[];
  /** The moment, in ISO 8601, at which to see the records, their totals and the clock. */
  asOf?: string;
  /** The moment at which `$old` is read. Without one it is the record as it is stored, which suits a write not yet made. */
  oldAsOf?: string;
  /** References also lead to records in the trash, so that those can be named. */
  withTrash?: boolean;
  /** Sets also hold the records that went to the trash with this deletion. */
  deletion?: Sql;
  /** Queries ignore the actor's grants, as rules and totals must. Never show their results to the actor. */
  seesAll?: boolean;
}

/** In a huge table each row that an index finds costs a page read, so less is counted. */
export function isHuge({ survey }: Context, model: Model): boolean {
  return (survey?.largeModels.get(rootId(model)) ?? 0) >= limits.hugeModel;
}

/** For a query whose answer goes to the actor. */
export function asSeen(context: Context): Context {
  return { ...context, actor: context.actor.onBehalfOf ?? context.actor, seesAll: false };
}

export function unrestricted(context: Context): Context {
  return { ...context, seesAll: true };
}

/** For what is read from `$old`. It is the same object if it needs no change. */
export function beforeWrite(context: Context): Context {
  const { unsaved, asOf, oldAsOf = asOf } = context;
  return unsaved || oldAsOf !== asOf ? { ...context, unsaved: undefined, asOf: oldAsOf } : context;
}

/** The zone whose days the actor's filters and charts count, by a name that may go into SQL. */
export function readersZone({ actor, catalog }: Context): string {
  return (actor.readsTimesIn && serverTimeZone(actor.readsTimesIn)) || catalog.timeZone;
}
