import { named } from "../i18n/text";
import type { Catalog } from "../models/catalog";
import {
  type Field,
  type Model,
  type ModelAction,
  type SortKey,
  USER_MODEL_ID,
  writtenFields,
} from "../models/definitions";
import type { Action, FieldList, Grant } from "../models/roles";
import { readOnlyCause } from "../models/tables";
import { type Refusal, refusal } from "../problems";
import { type Actor, isAdministrator, onlyReads } from "./actor";
import { inputsShown, readsOnlyWhatIsSeen } from "./computed";
import { decisiveFields, fieldsOfUser } from "./conditions";
import { inEvery, inSome, type Scope } from "./scope";

export type WriteAction = "create" | "update";

const READING: Action[] = ["read", "export"];

/** What a set of roles allows under one version of the definitions. It reads no records, and answers with scopes. */
export class Rights {
  private readonly shown = new Map<string, Scope>();
  private readonly whole = new Map<Field, boolean>();
  private decisive?: Set<Field>;
  private own?: Field[];

  constructor(
    readonly catalog: Catalog,
    /** An administrator's, which no grant limits. */
    readonly areFull: boolean,
    private readonly grants: Grant[],
    private readonly onlyLooks: boolean,
  ) {}

  /** The grants that could cover some record of a model: its own, its ancestors' and its subtypes'. */
  grantsOn(model: Model, action?: Action): Grant[] {
    const { catalog } = this;
    return this.grants.filter((grant) => {
      const granted = catalog.modelById(grant.model);
      const isRelated = catalog.isA(model, granted) || catalog.isA(granted, model);
      return isRelated && (!action || grant.actions.includes(action));
    });
  }

  /** Whether an action is granted on at least some records of the model. A grant on one of its subtypes does not count. */
  may(action: Action, model: Model): boolean {
    if (!this.isPossible(action, model)) return false;
    return this.areFull || this.grantsOn(model, action).some((grant) => this.spans(grant, model));
  }

  authorize(action: Action, model: Model): void {
    if (!this.may(action, model)) throw this.refusal(action, model);
  }

  /** Refuses only what no grant could allow. */
  requirePossible(action: Action, model: Model): void {
    if (!this.isPossible(action, model)) throw this.refusal(action, model);
  }

  /** The records on which an action is granted. */
  rows(action: Action, model: Model): Scope {
    return this.areFull || this.coveredBy(this.grantsOn(model, action), model);
  }

  /** The records on which one of a model's actions, such as "Approve", may be run. */
  running(model: Model, { id }: ModelAction): Scope {
    if (this.onlyLooks) return false;
    const grants = this.grantsOn(model).filter(({ run }) => run?.includes(id));
    return this.areFull || this.coveredBy(grants, model);
  }

  /** Those of a model's actions that may be run on at least some records. */
  runnable(model: Model): ModelAction[] {
    const all = this.catalog.actionsOf(model).map(({ action }) => action);
    return all.filter((action) => this.running(model, action) !== false);
  }

  /** Whether any record of the model could be read. */
  reaches(model: Model): boolean {
    return this.rows("read", model) !== false;
  }

  /** Whether this is a link model that no grant names. Access to its links then follows the many-to-many field. */
  isUngrantedLinkModel(model: Model): boolean {
    return this.grantsOn(model).length === 0 && this.catalog.manyToManysIn(model).length > 0;
  }

  seesAllLinks(linkModel: Model): boolean {
    return this.catalog.manyToManysIn(linkModel).every(({ model, field }) => {
      const ends = [model, ...this.catalog.targetsOf(field)];
      return this.showing(model, field) === true && ends.every((end) => this.rows("read", end) === true);
    });
  }

  /** Of the records that can be read, those that show a field. */
  showing(model: Model, field: Field): Scope {
    if (this.areFull) return true;
    const key = `${model.id} ${field.id}`;
    const scope = this.shown.get(key) ?? this.findShowing(this.narrowed(model, field), field);
    this.shown.set(key, scope);
    return scope;
  }

  /** The records on which a computed field is worked out over everything. */
  revealing(model: Model, field: Field): Scope {
    const seenAs = this.narrowed(model, field);
    const grants = this.grantsOn(seenAs, "read").filter((grant) => grant.reveal?.includes(field.id));
    return this.coveredBy(grants, seenAs);
  }

  /** The fields of a model and its subtypes that some record may show. */
  visibleFields(model: Model): Field[] {
    return this.catalog.familyFields(model).filter((field) => this.showing(model, field) !== false);
  }

  /** The model's own order, without the fields that are hidden. */
  defaultSort(model: Model): SortKey[] {
    const visible = this.visibleFields(model);
    return (
      model.list?.sort?.filter(({ by }) => typeof by === "string" || visible.some(({ id }) => id === by)) ??
      []
    );
  }

  /** Whether these rights see everything that a computed field reads, so that its stored total can be used. */
  seesAllOf(field: Field): boolean {
    const isWhole = this.areFull || (this.whole.get(field) ?? readsOnlyWhatIsSeen(this, field));
    this.whole.set(field, isWhole);
    return isWhole;
  }

  /** The records in which an action may set a field. `isOwn` is for the actor's own record of `user`. */
  writing(action: WriteAction, model: Model, field: Field, isOwn = false): Scope {
    if (this.areFull) return true;
    const isLocked = isOwn && this.isDecisive(field);
    const grants = this.grantsOn(model, action).filter(
      (grant) =>
        !this.lists(grant, "hide", field) &&
        !this.lists(grant, "readOnly", field) &&
        (!isLocked || this.lists(grant, "unlock", field)),
    );
    return inEvery([
      this.coveredBy(grants, model),
      !this.reaches(model) || this.showing(model, field),
      ...writtenFields(model, field).map((target) => this.writing(action, model, target, isOwn)),
    ]);
  }

  /** Whether the `where` of any role's grant reads the field. */
  isDecisive(field: Field): boolean {
    return (this.decisive ??= decisiveFields(this.catalog)).has(field);
  }

  /**
   * Whether users can read this field of their own record without a grant: their name, their e-mail address, and the
   * fields that their grants' conditions read.
   */
  knowsOwn(field: Field): boolean {
    const user = this.catalog.modelById(USER_MODEL_ID);
    this.own ??= [
      ...user.fields.filter(({ accountColumn }) => accountColumn),
      ...fieldsOfUser(this.catalog, this.grants),
    ];
    return this.own.includes(field) && !this.grantsOn(user).some((grant) => this.lists(grant, "hide", field));
  }

  private isPossible(action: Action, model: Model): boolean {
    // A user's record is created and deleted only with their account.
    if (model.builtIn && (action === "create" || action === "delete")) return false;
    if (!READING.includes(action) && (this.onlyLooks || readOnlyCause(model))) return false;
    return !(action === "create" && model.abstract);
  }

  private refusal(action: Action, model: Model): Refusal {
    const cause = this.may("read", model) && readOnlyCause(model);
    return cause
      ? refusal(403, "table_read_only", { model: named(model), cause })
      : refusal(403, "not_allowed", { action, model: named(model) });
  }

  private findShowing(model: Model, field: Field): Scope {
    const grants = this.grantsOn(model, "read");
    const showing = grants.filter((grant) => !this.lists(grant, "hide", field));
    const listed = (grants.length > 0 && showing.length === grants.length) || this.coveredBy(showing, model);
    if (!field.formulas.formula) return listed;
    return inSome([this.revealing(model, field), inEvery([listed, inputsShown(this, model, field)])]);
  }

  /**
   * Whether a grant's list has the field, or another field on the same column of an adopted table, which would reveal
   * it.
   */
  private lists(grant: Grant, list: FieldList, { id, columns }: Field): boolean {
    const sharesColumn = (other: number): boolean | undefined =>
      this.catalog.findField(other)?.field.columns?.some((name) => columns?.includes(name));
    return grant[list]?.some((other) => other === id || sharesColumn(other)) ?? false;
  }

  /** The model, or the subtype that has the field. */
  private narrowed(model: Model, field: Field): Model {
    const owner = this.catalog.ownerOf(field);
    return this.catalog.isA(model, owner) ? model : owner;
  }

  private spans(grant: Grant, model: Model): boolean {
    return this.catalog.isA(model, this.catalog.modelById(grant.model));
  }

  private coveredBy(grants: Grant[], model: Model): Scope {
    return inSome(grants.map((grant) => (!grant.where && this.spans(grant, model)) || grant));
  }
}

const cache = new WeakMap<Catalog, Map<string, Rights>>();

export function rightsOf({ catalog, actor }: { catalog: Catalog; actor: Actor }): Rights {
  const [areFull, onlyLooks] = [isAdministrator(actor), onlyReads(actor)];
  const known = cache.get(catalog) ?? new Map<string, Rights>();
  cache.set(catalog, known);
  const key = [onlyLooks, ...actor.roles].join();
  const grants = (): Grant[] =>
    catalog.roles.flatMap((role) => (!areFull && actor.roles.includes(String(role.id)) ? role.grants : []));
  const rights = known.get(key) ?? new Rights(catalog, areFull, grants(), onlyLooks);
  known.set(key, rights);
  return rights;
}

export function authorize(context: { catalog: Catalog; actor: Actor }, action: Action, model: Model): void {
  rightsOf(context).authorize(action, model);
}

/** The model that a request names. It refuses an actor who may not read it. */
export function readableModel(context: { catalog: Catalog; actor: Actor }, key: string): Model {
  const model = context.catalog.model(key);
  authorize(context, "read", model);
  return model;
}
