import type { Permit } from "../../../access/permit";
import { rightsOf } from "../../../access/rights";
import { sql } from "../../../db/sql";
import { named } from "../../../i18n/text";
import { isPlainObject } from "../../../json";
import { limits } from "../../../limits";
import { asIn, type Field, fieldByKey, isStored, type Model } from "../../../models/definitions";
import { idParts } from "../../../models/tables";
import { quotable, refusal } from "../../../problems";
import type { Context } from "../../../query/context";
import { Select } from "../../../query/select";
import { store } from "../../../store";
import { standInId } from "../../../store/ids";
import { authorizeWrite } from "../../grants/authorize";
import { stageChildren } from "./children";
import { stageLinks } from "./links";
import type { Found, Parent, StagedInput, Staging, StoredLink } from "./staging";
import { lockOwners } from "../../owned/owners";
import { PendingRecord } from "../pending";
import { permitsFor } from "../../grants/permits";
import { noSuchRecord } from "../../read";
import type { RecordInput, Values } from "../../record";
import { withoutUnchanged } from "../../adopted/values";

/** Every record that one request touches: the ones it names, their children, and their links. */
export class Changeset implements Staging {
  readonly records: PendingRecord[] = [];
  readonly removals: { model: Model; ids: string[] }[] = [];
  /** The stored records that are saved with their rows. */
  readonly parents = new Set<PendingRecord>();
  /** Whether its records depend on each other, so that each must be checked with the rest in view. */
  isLinked = false;
  /** The stored links of many records, by their many-to-many and id, where they were read in one query. */
  readonly knownLinks = new Map<Field, Map<string, StoredLink[]>>();
  private reservedIds: string[] = [];
  private standIns = 0;

  constructor(
    readonly context: Context,
    /** A preview takes no locks and no real ids. */
    readonly purpose: "save" | "preview",
  ) {}

  /** The context in which queries see the staged records. */
  get view(): Context {
    if (!this.isLinked && this.purpose === "save") return this.context;
    const removals = this.purpose === "preview" ? this.removals : [];
    return { ...this.context, unsaved: { patches: this.records, removals } };
  }

  /** Stages inputs for a model or its subtypes, and returns their records in the same order. */
  async stage(
    model: Model,
    inputs: StagedInput[],
    placeOf: (index: number) => PendingRecord["place"],
    parent?: Parent,
  ): Promise<PendingRecord[]> {
    const { catalog } = this.context;
    const rights = rightsOf(this.context);
    const isEdit = inputs.some(({ id }) => id !== undefined);
    if (isEdit && !parent && !rights.reaches(model)) rights.authorize("read", model);
    const stored = parent?.found ?? (await this.find(model, inputs, parent));
    const staged = inputs.map((input, index) => {
      const place = placeOf(index);
      if (place.path.split(".").length > 3 * limits.childDepth + 1) {
        throw refusal(413, "children_too_deep", { max: limits.childDepth });
      }
      const found = input.id === undefined ? undefined : stored.get(input.id);
      const was = catalog.findModel(found?.subtype);
      if (input.id !== undefined && !was) {
        throw parent ? refusal(422, "not_a_child", {}, `${place.path}id`) : noSuchRecord(model);
      }
      const record = new PendingRecord(
        catalog,
        this.subtypeFor(model, was, input.model, place.path),
        input.id ?? null,
      );
      Object.assign(record, { place, version: input.version, was: was === record.model ? undefined : was });
      record.isBySteps = this.context.actor.onBehalfOf !== undefined;
      record.isRestored = input.copy?.isRestored ?? false;
      record.isCascaded = input.copy?.isCascaded ?? false;
      authorizeWrite(this, record, input, found?.permit ?? input.copy?.permit, parent !== undefined);
      return { record, input };
    });
    for (const { record } of staged) this.records.push(record);
    // Otherwise records with links or children would get their ids first, and lists would not show the batch's order.
    const added = staged.filter(({ record, input }) => record.isNew && !input.copy);
    const ids =
      added.length > 1 && !store.traits(model).assignsIds ? await this.newIds(model, added.length) : [];
    for (const [index, { record }] of added.entries()) record.id = ids[index] ?? null;
    for (const { record, input } of staged) await this.fill(record, input, parent);
    return staged.map(({ record }) => record);
  }

  /** A record's id, which a new one is given now so that others can point to it. */
  async idOf(record: PendingRecord): Promise<string> {
    this.isLinked = true;
    record.id ??= String((await this.newIds(record.model, 1))[0]);
    return record.id;
  }

  /** Takes ids in one query, for `newIds` to give out. */
  async reserveIds(count: number): Promise<void> {
    if (count > 0) this.reservedIds = await store.reserveIds(this.context.db, count);
  }

  /** An adopted table assigns an id only on insert, so a temporary id is used until then. */
  async newIds(model: Model, count: number): Promise<string[]> {
    if (count > 0 && this.purpose === "save" && !store.traits(model).assignsIds) {
      const isReserved = this.reservedIds.length >= count;
      return isReserved ? this.reservedIds.splice(0, count) : store.reserveIds(this.context.db, count);
    }
    return Array.from({ length: count }, () => standInId(idParts(model), (this.standIns += 1)));
  }

  /** The stored records that the actor may read. A child is found only under its own parent. */
  async find(model: Model, inputs: RecordInput[], parent: Parent | undefined): Promise<Map<string, Found>> {
    const subtypes = await this.findStored(model, inputs, parent);
    const permits = await permitsFor(this.context, model, [...subtypes.keys()]);
    const isSeen = (permit: Permit | undefined): boolean =>
      permit
        ? permit.may("read") && (!parent || permit.shows(parent.relation.field))
        : rightsOf(this.context).areFull;
    const found = [...subtypes].map(([id, subtype]): [string, Found] => [
      id,
      { subtype, permit: permits.get(id) },
    ]);
    return new Map(found.filter(([, { permit }]) => isSeen(permit)));
  }

  private async findStored(
    model: Model,
    inputs: RecordInput[],
    parent: Parent | undefined,
  ): Promise<Map<string, number>> {
    const ids = inputs.flatMap(({ id }) => (id !== undefined && store.isId(model, id) ? id : []));
    if (ids.length === 0) return new Map();
    // Changing a subtype can invalidate references to the record, so new ones must wait.
    const purpose = inputs.some((input) => input.model !== undefined) ? "delete" : "update";
    if (this.purpose === "save" && !parent) await lockOwners(this.context, model, { ids });
    const locked =
      this.purpose === "save" ? await store.lock(this.context.db, model, ids, purpose) : undefined;
    if (locked && !parent) return locked;
    const select = new Select(this.context, model);
    const isChild = parent ? select.refersTo(parent.relation.field, [String(parent.record.id)]) : sql`true`;
    const rows = await this.context.db.$queryRaw<{ id: string; subtype: number }[]>`
      SELECT ${select.id}::text, ${store.stamp("_subtype", select.source.alias)} AS subtype
      FROM ${select.from} WHERE ${select.hasId(ids)} AND ${isChild}`;
    return new Map(rows.map((row) => [row.id, row.subtype]));
  }

  private subtypeFor(addressed: Model, was: Model | undefined, key: string | undefined, path: string): Model {
    const { catalog } = this.context;
    const family = catalog.family(was ? catalog.rootOf(was) : addressed);
    const model = key === undefined ? (was ?? addressed) : family.find((subtype) => subtype.key === key);
    if (!model) {
      throw refusal(
        422,
        "not_a_subtype",
        { name: quotable(key ?? ""), model: named(addressed) },
        `${path}model`,
      );
    }
    if (model.abstract && model !== was && this.purpose === "save") {
      throw refusal(422, "abstract_model", { model: named(model) }, `${path}model`);
    }
    return model;
  }

  private async fill(
    record: PendingRecord,
    { values, children = {}, draft, copy, texts, numbers, amounts }: StagedInput,
    parent: Parent | undefined,
  ): Promise<void> {
    const { was } = record;
    record.draft = record.permit?.may(record.action) === false ? undefined : draft;
    if (draft && record.isNew && !record.model.drafts) record.report("draft", "no_drafts");
    if (copy) {
      record.copy(copy.id, copy.values);
      this.isLinked = true;
    }
    for (const [field, number] of numbers ?? []) record.values.set(field, number);
    for (const [field, amount] of amounts ?? []) record.amounts.set(field, amount);
    if (was) this.changeSubtype(record, was);
    const rest = texts ? record.takeTexts(texts, values) : values;
    const edited = record.isNew ? rest : await withoutUnchanged(this.context, record, rest);
    if (this.purpose === "save") record.accept(edited, "refuse");
    else record.accept(await this.withoutUnsavedTargets(record, edited), "ignore");
    if (parent) {
      const { field } = parent.relation;
      if ((record.values.get(field) ?? parent.record.id) !== parent.record.id) {
        record.refuse(field, "child_of_another");
      }
      if (record.action === "create" && this.purpose === "save") record.choose(field);
      record.values.set(field, parent.record.id);
      record.parent = { record: parent.record, field };
    }
    if (this.purpose === "preview") await this.idOf(record);
    for (const [relation, edit] of record.links) await stageLinks(this, record, relation, edit);
    for (const [key, inputs] of Object.entries(children)) await stageChildren(this, record, key, inputs);
  }

  /** Fields that the new subtype lacks are cleared, and remain in the old version. Values that it fixes are set. */
  private changeSubtype(record: PendingRecord, was: Model): void {
    const { model, catalog } = record;
    for (const field of was.fields.filter((old) => !model.fields.includes(old) && isStored(old))) {
      record.values.set(field, null);
    }
    for (const relation of catalog
      .relationsOf(was)
      .filter(({ field, isReverse }) => !isReverse && !model.fields.includes(field))) {
      record.links.set(relation, { replace: true, add: [], remove: [] });
    }
    for (const field of model.fields) {
      const fixed = model.overrides?.[field.id] && asIn(model, field);
      if (fixed?.readOnly && fixed.default !== undefined) record.values.set(field, fixed.default);
    }
  }

  /** In a preview a reference may be `{values}`, or `{id, values}`: a record that is itself being edited. */
  private async withoutUnsavedTargets(record: PendingRecord, values: Values): Promise<Values> {
    const rest: [string, unknown][] = [];
    for (const [key, sent] of Object.entries(values)) {
      const field = fieldByKey(record.model, key);
      const targets = field?.type === "reference" ? record.catalog.targetsOf(field) : [];
      const target = isPlainObject(sent) && (targets.find((model) => model.key === sent.model) ?? targets[0]);
      if (!field || !target || !isPlainObject(sent.values)) {
        rest.push([key, sent]);
        continue;
      }
      const text = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
      const input = { id: text(sent.id), model: text(sent.model), values: sent.values };
      const [unsaved] = await this.stage(target, [input], () => ({ path: `${record.place.path}${key}.` }));
      if (record.maySet(field)) record.values.set(field, unsaved?.id);
    }
    return Object.fromEntries(rest);
  }
}
