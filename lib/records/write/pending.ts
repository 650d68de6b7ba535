import type { Permit } from "../../access/permit";
import type { FieldValues } from "../../events/change";
import { fieldTypes, parseValue } from "../../fields";
import { InvalidValue } from "../../fields/field-type";
import type { LinkEdit } from "../../fields/references";
import { kindOf } from "../../fields/traits";
import type { WrittenAmount } from "../../fields/written/numbers";
import { Formulas } from "../../formula/formulas";
import { named } from "../../i18n/text";
import { digitsOf, isPlainObject, sameJson } from "../../json";
import type { Catalog } from "../../models/catalog";
import { withColumnLimits } from "../../models/tables/column-types";
import { asIn, type Field, fieldByKey, isWritable, type Model } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import type { Relation } from "../../models/relations";
import { targetIdParts } from "../../models/tables";
import {
  type MessageParams,
  type Problem,
  type ProblemCode,
  quotable,
  refuseIfAny,
  type RefusalStatus,
} from "../../problems";
import { fitsKey } from "../../store/ids";
import type { ColumnText, Patch } from "../../store/store";
import type { Values } from "../record";

type Details = Pick<Problem, "records" | "theirs">;

/** A record on its way to being saved: what would change, and what is wrong with it so far. */
export class PendingRecord implements Patch {
  readonly values = new Map<Field, unknown>();
  readonly texts = new Map<Field, ColumnText>();
  /** What those fields held before, once that has been read. */
  stored?: FieldValues;
  /** The values as they were sent, before their types tidied them. */
  readonly sent = new Map<Field, unknown>();
  /** What was typed into computed fields that write others. */
  readonly typed = new Map<Field, unknown>();
  /** The values that were written with a currency. */
  readonly amounts = new Map<Field, WrittenAmount>();
  readonly links = new Map<Relation, LinkEdit>();
  /** The models that the caller said its references point to. */
  readonly claims = new Map<Field, Model>();
  readonly problems: Problem[] = [];
  readonly isNew: boolean;
  isRestored = false;
  /** It is being restored only because another record is. */
  isCascaded = false;
  /** Steps write it, so it may be given values for read-only fields. */
  isBySteps = false;
  /** Absent where it stays as it is. */
  draft?: boolean;
  /** Whether its edit collides with someone else's. */
  hasConflict = false;
  /** Its model before a change of subtype. */
  was?: Model;
  /** For a row that is saved with its parent: the parent, and the reference to it. */
  parent?: { record: PendingRecord; field: Field };
  /** The fields whose values are still those of the record that it copies. */
  readonly copied = new Set<Field>();
  /** The fields that the actor has set. Grants are checked on these, but not on defaults and sequence numbers. */
  readonly chosen = new Set<Field>();
  /** The fields whose first values this save has worked out from others. */
  readonly derived = new Set<Field>();
  /** Refreshed defaults that the actor could not have typed. They are never reported as conflicts. */
  readonly automatic = new Set<Field>();
  /** What the actor may do with the record as stored. Absent if no grant limits that. */
  permit?: Permit;
  /** The version that the editor started from. */
  version?: number;
  /** Where it stands in the request: its place in the batch, and a prefix such as `lines.create.2.`. */
  place: { index?: number; path: string } = { path: "" };
  /** For a link, whose problems are reported at the field that asked for it. */
  reportsTo?: (code: ProblemCode, params: MessageParams) => void;
  /** The path of that field. */
  linkPath?: string;
  private readonly refused = new Set<Field>();

  constructor(
    readonly catalog: Catalog,
    readonly model: Model,
    public id: string | null,
  ) {
    this.isNew = id === null;
  }

  /** Whether this save is the first at which the record has the field. */
  gains(field: Field): boolean {
    return this.isNew || (this.was !== undefined && !this.was.fields.includes(field));
  }

  /** What a grant must allow. Whoever may delete a record may bring it back. */
  get action(): "create" | "update" | "delete" {
    return !this.isNew ? "update" : this.isRestored ? "delete" : "create";
  }

  get isChanged(): boolean {
    return (
      this.isNew ||
      this.values.size + this.links.size > 0 ||
      this.was !== undefined ||
      this.draft !== undefined
    );
  }

  /** Whether this save turns a draft into a finished record. */
  get isFinishing(): boolean {
    return !this.isNew && this.draft === false;
  }

  /** Whether this save picks the field's value. A record from the trash merely keeps the one that it had. */
  chooses(field: Field): boolean {
    return this.touches(field) && !(this.isRestored && this.copied.has(field));
  }

  touches(field: Field): boolean {
    return this.values.has(field) || [...this.links.keys()].some((relation) => relation.field === field);
  }

  /** Parses the values that a caller sent. A form's state may include read-only values, which are then skipped. */
  accept(values: Values, readOnly: "refuse" | "ignore"): this {
    const relations = this.catalog.relationsOf.bind(this.catalog, this.model);
    for (const [key, input] of Object.entries(values)) {
      const field = fieldByKey(this.model, key);
      const relation =
        field && field.type !== "references"
          ? undefined
          : relations().find((other) => other.link && other.key === key);
      const written = relation?.field ?? field;
      if (!written || !this.isKnown(written, relation)) {
        const known = this.model.fields.filter((other) => this.isKnown(other));
        this.report(
          quotable(key),
          "unknown_field",
          unknownName(
            key,
            known.map((other) => other.key),
          ),
        );
      } else if (
        !(this.isBySteps || isWritable(asIn(this.model, written))) ||
        !(relation?.isReverse || this.maySet(written))
      ) {
        if (readOnly === "refuse") this.refuse(written, "read_only", {}, key);
      } else if (relation) {
        this.parse(written, input ?? [], (edit) => this.links.set(relation, edit as LinkEdit), key);
      } else if (written.writes) this.parse(written, input, (value) => this.typed.set(written, value));
      else if (input !== null || !this.fillsItself(written)) this.set(written, input);
      if (written && !relation?.isReverse && this.maySet(written)) this.chosen.add(written);
    }
    return this;
  }

  /** For a value that the actor gives by other means than typing it, such as adding a row to a parent. */
  choose(field: Field): void {
    if (this.maySet(field)) this.chosen.add(field);
    else this.refuse(field, "read_only");
  }

  copy(id: string, values: [Field, unknown][]): void {
    this.id = id;
    for (const [field, value] of values) {
      // Not even an undo takes a sequence's number back.
      if (fieldTypes[field.type].autoFill === "counter" && !this.gains(field)) continue;
      this.values.set(field, value);
      this.copied.add(field);
      if (!this.isRestored && value !== null && this.maySet(field)) this.chosen.add(field);
    }
  }

  /**
   * Takes the values that come from an adopted row's own texts. They are not parsed, since the column has held them,
   * whatever its field would say. Gives the rest of the values.
   */
  takeTexts(texts: Map<Field, ColumnText>, values: Values): Values {
    const rest = { ...values };
    for (const [field, text] of texts) {
      const isSent = Object.hasOwn(values, field.key);
      const mayTake = isSent ? isWritable(field) && this.maySet(field) : this.values.has(field);
      if (!mayTake || !sameJson(isSent ? values[field.key] : this.values.get(field), text.value)) continue;
      this.texts.set(field, text);
      if (!isSent) continue;
      this.values.set(field, text.value);
      this.chosen.add(field);
      delete rest[field.key];
    }
    return rest;
  }

  set(field: Field, input: unknown): void {
    this.copied.delete(field);
    this.sent.set(field, input);
    const claimed = field.type === "reference" && isPlainObject(input) ? input.model : undefined;
    const model = this.catalog.models.find(({ key }) => key === claimed);
    if (model) this.claims.set(field, model);
    const isPossible =
      model &&
      this.catalog
        .targetsOf(field)
        .some((target) => this.catalog.isA(model, target) || this.catalog.isA(target, model));
    if (claimed !== undefined && !isPossible) return this.refuseTarget(field, "wrong_target");
    // A table's key is read as a number, and so may come back as one.
    const given = (field.target && digitsOf(input)) ?? input;
    this.parse(field, given, (value) => this.values.set(field, value));
  }

  refuseTarget(field: Field, code: "wrong_target" | "no_such_target"): void {
    const targets = this.catalog.targetsOf(Formulas.of(this.catalog).asTyped(field));
    this.refuse(field, code, {
      model: (locale) => targets.map((target) => named(target)(locale)).join(", "),
    });
  }

  /** Only a field's first problem is reported, because later ones would be caused by it. */
  refuse(field: Field, code: ProblemCode, params?: MessageParams, key = field.key, details?: Details): void {
    if (this.refused.has(field)) return;
    this.refused.add(field);
    const label = named(key === field.key ? asIn(this.model, field) : { key });
    this.report(key, code, { field: label, ...params }, details);
  }

  report(key: string, code: ProblemCode, params: MessageParams = {}, details?: Details): void {
    if (this.reportsTo) return this.reportsTo(code, params);
    const { index, path } = this.place;
    const at = key ? path + key : path.replace(/\.$/, "");
    this.problems.push({ path: at, code, params, ...details, ...(index !== undefined && { index }) });
  }

  /** One problem at each of several fields, or else at the record as a whole. */
  reportAt(fields: Field[], code: ProblemCode, params?: MessageParams, details?: Details): void {
    for (const { key } of fields.length > 0 ? fields : [{ key: "" }]) this.report(key, code, params, details);
  }

  /** With no `theirs`, the editor began at a version that the record never had. */
  reportConflict(key: string, theirs?: Problem["theirs"], code: ProblemCode = "edit_conflict"): void {
    this.hasConflict = true;
    if (!theirs) return this.report(key, "unknown_version");
    const field = fieldByKey(this.model, key);
    this.report(key, code, { field: named(field ? asIn(this.model, field) : { key }) }, { theirs });
  }

  isRefused(field: Field): boolean {
    return this.refused.has(field);
  }

  maySet(field: Field): boolean {
    return this.permit?.maySet(this.action === "create" ? "create" : "update", field) ?? true;
  }

  /** In a new record, an empty input or cell asks for a random id, or for what a required column's formula gives. */
  private fillsItself(field: Field): boolean {
    const isNeeded = field.columns && field.required && field.formulas.defaultFormula;
    return this.action === "create" && Boolean(isNeeded || Formulas.of(this.catalog).hasRandomDefault(field));
  }

  /** A hidden field is treated like one that does not exist. */
  private isKnown(field: Field, relation?: Relation): boolean {
    if (relation?.isReverse) return this.permit?.knows(relation) ?? true;
    return this.maySet(field) || this.permit?.shows(field) === true;
  }

  private parse(field: Field, input: unknown, keep: (value: unknown) => void, key?: string): void {
    const typed = Formulas.of(this.catalog).asTyped(field);
    try {
      const value = parseValue(withColumnLimits(this.model, typed), input, this.catalog.timeZone);
      if (typed.type === "reference" && value !== null && !fitsKey(targetIdParts(typed), String(value))) {
        this.refuseTarget(field, "no_such_target");
      } else {
        keep(
          field.required && typeof value === "string" && kindOf(field.type) !== "json" && !value.trim()
            ? null
            : value,
        );
      }
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      this.refuse(field, error.code, error.params, key);
    }
  }
}

export function refuseProblems(status: RefusalStatus, batch: PendingRecord[]): void {
  refuseIfAny(
    status,
    batch.flatMap(({ problems }) => problems),
  );
}

export function byModel(records: PendingRecord[]): Map<Model, PendingRecord[]> {
  const batches = new Map<Model, PendingRecord[]>();
  for (const record of records) {
    if (!batches.has(record.model)) batches.set(record.model, []);
    batches.get(record.model)?.push(record);
  }
  return batches;
}
