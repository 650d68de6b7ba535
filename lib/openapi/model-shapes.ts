import type { Rights, WriteAction } from "../access/rights";
import { inputSchema, type LinkSchemas, valueSchema } from "../fields/json-schema";
import { Formulas } from "../formula/formulas";
import type { Locale } from "../i18n/locale";
import { pluralOf } from "../i18n/text";
import { asIn, type Field, isWritable, type Model } from "../models/definitions";
import { canBeLocked } from "../models/record-locks";
import type { Relation } from "../models/relations";
import { isKeyField, readOnlyCause } from "../models/tables";
import { viewField } from "../records/describe/field-view";
import {
  among,
  anyOf,
  anything,
  atLeast,
  boolean,
  exactly,
  integer,
  listOf,
  mapOf,
  named,
  nullable,
  object,
  type Properties,
  type Schema,
  string,
} from "./schema";
import { access, locked, count, file, link, problem } from "./shapes";

const READ: LinkSchemas = { record: link, records: listOf(link), file };

const recordId = named("RecordId", () => anyOf([string, atLeast({ id: string, "model?": string })]));
const recordIds = listOf(recordId);

const WRITTEN: LinkSchemas = {
  record: recordId,
  records: named("LinkEdit", () => anyOf([recordIds, exactly({ "add?": recordIds, "remove?": recordIds })])),
  file: named("FileId", () => anyOf([string, atLeast({ id: string })])),
};

/** The site's own come first, since tools take the first for their examples. */
export function modelsInOrder({ catalog }: Rights): Model[] {
  return catalog.models.toSorted((a, b) => Number(a.builtIn ?? false) - Number(b.builtIn ?? false));
}

/** The records of today's models as one caller reads and writes them. Each component's name starts with its model's key. */
export class ModelShapes {
  constructor(private readonly caller: { rights: Rights; locale: Locale }) {}

  /** A record of the model, or of one of its subtypes. */
  record(model: Model): Schema {
    return named(`${model.key}.Record`, () => this.recordAmong(this.caller.rights.catalog.family(model)));
  }

  /** An edit can turn a record into any other of its family. */
  edited(model: Model): Schema {
    const { catalog } = this.caller.rights;
    const others = catalog.family(catalog.rootOf(model)).filter((other) => !catalog.isA(other, model));
    const readable = others.filter((other) => !other.abstract && this.caller.rights.may("read", other));
    return anyOf([model, ...readable].map((member) => this.record(member)));
  }

  page(model: Model): Schema {
    const cursor = nullable(string);
    return named(`${model.key}.Page`, () =>
      object({
        items: listOf(this.record(model)),
        next: cursor,
        previous: cursor,
        last: cursor,
        "count?": count,
        "notice?": model.table && problem,
      }),
    );
  }

  /** The subtypes of which the caller may make a record at this model's address. */
  creatable(model: Model): Model[] {
    const { rights } = this.caller;
    return rights.catalog.family(model).filter((member) => rights.may("create", member));
  }

  editable(model: Model): Model[] {
    const { rights } = this.caller;
    return rights.catalog
      .family(model)
      .filter((member) => rights.may("read", member) && rights.may("update", member));
  }

  create(model: Model): Schema {
    return named(`${model.key}.Create`, () =>
      this.creation(model, (member) => named(`${member.key}.NewValues`, () => this.newValues(member))),
    );
  }

  update(model: Model): Schema {
    return named(`${model.key}.Update`, () => this.edit(model, { "refreshDefaults?": boolean }));
  }

  changedValues(model: Model): Schema {
    return named(`${model.key}.ChangedValues`, () => exactly(this.inputs(model, "update")));
  }

  /** What may replace the values of a record that is copied or restored. */
  replacements(model: Model): Schema {
    const variants = this.creatable(model).map((member) => exactly(this.inputs(member, "create")));
    return variants.length > 0 ? anyOf(variants) : exactly({});
  }

  /** Undefined when the caller can write no rows along with a record. */
  children(model: Model): Schema | undefined {
    const { rights } = this.caller;
    const relations = this.caller.rights.catalog.relationsOf(model).flatMap((relation) => {
      const { link: isLink, key, target, field } = relation;
      const isSeen = rights.may("read", target) && rights.showing(target, field) !== false;
      const canAdd = this.creatable(target).length > 0 && rights.writing("create", target, field) !== false;
      const canEdit = isSeen && this.editable(target).length > 0;
      const canDelete = isSeen && rights.may("delete", target);
      if (isLink || !(canAdd || canEdit || canDelete)) return [];
      const rows = (): Schema =>
        exactly({
          "create?": canAdd ? listOf(this.creation(target, (row) => this.newValues(row, field))) : undefined,
          "update?": canEdit ? listOf(this.edit(target, { id: string })) : undefined,
          "delete?": canDelete
            ? listOf(anyOf([string, exactly({ id: string, "version?": integer })]))
            : undefined,
        });
      return { key, rows };
    });
    if (relations.length === 0) return undefined;
    return named(`${model.key}.Children`, () =>
      exactly(Object.fromEntries(relations.map(({ key, rows }) => [`${key}?`, rows()]))),
    );
  }

  private recordAmong(family: Model[]): Schema {
    const { rights } = this.caller;
    const concrete = family.filter((member) => !member.abstract);
    return anyOf(
      (concrete.length > 0 ? concrete : family).map((member) =>
        object({
          id: string,
          model: among([member.key]),
          version: integer,
          // Whoever may create a record and not read it is not told its title.
          title: rights.areFull ? string : nullable(string),
          "draft?": member.drafts ? boolean : undefined,
          values: named(`${member.key}.Values`, () => this.values(member)),
          actions: listOf(string),
          "locked?": canBeLocked(rights.catalog, member) ? locked : undefined,
          "currencies?": member.fields.some((field) => Formulas.of(rights.catalog).hasVaryingCurrency(field))
            ? mapOf(nullable(string))
            : undefined,
          "formatted?": rights.catalog.allFields.some(({ field }) => field.customType)
            ? mapOf(string)
            : undefined,
          "access?": rights.areFull ? undefined : access,
        }),
      ),
    );
  }

  /** None is sure to be there, since `fields` and grants leave some out. */
  private values(model: Model): Schema {
    const { rights } = this.caller;
    const shown = model.fields.filter((field) => rights.showing(model, field) !== false);
    const entries = shown.map((field) => {
      const schema = valueSchema(Formulas.of(rights.catalog).asTyped(field), READ);
      // A table's array can hold nulls and further arrays.
      const held = field.columns && schema.items ? listOf(anything) : schema;
      const isSet = this.maySet("create", model, field) || this.maySet("update", model, field);
      return [
        `${field.key}?`,
        { ...this.labels(model, field), ...nullable(held), readOnly: !isSet || undefined },
      ];
    });
    return object(Object.fromEntries(entries));
  }

  private creation(model: Model, valuesOf: (member: Model) => Schema): Schema {
    return anyOf(
      this.creatable(model).map((member) =>
        exactly({
          [member === model ? "model?" : "model"]: among([member.key]),
          "values?": valuesOf(member),
          "children?": this.children(member),
          "draft?": member.drafts ? boolean : undefined,
        }),
      ),
    );
  }

  /** The values are those of the subtype that the record has, or that `model` gives it. */
  private edit(model: Model, own: Properties): Schema {
    const { catalog } = this.caller.rights;
    const others = this.editable(catalog.rootOf(model)).filter(
      (other) => !catalog.isA(other, model) && !other.abstract,
    );
    return anyOf(
      [...this.editable(model), ...others].map((member) =>
        exactly({
          ...own,
          [catalog.isA(member, model) ? "model?" : "model"]: among([member.key]),
          "values?": this.changedValues(member),
          "version?": integer,
          "children?": this.children(member),
          "draft?": catalog.mayHaveDrafts(model) ? boolean : undefined,
        }),
      ),
    );
  }

  /** A child's reference to its `parent` is set by its place in the request. */
  private newValues(model: Model, parent?: Field): Schema {
    const { rights, locale } = this.caller;
    const isNeeded = (field: Field): boolean => {
      const { required, derived } = viewField(rights, model, field, locale);
      const isExcused = model.drafts || field.formulas.visibleWhen || field === parent;
      return required && !derived && !isExcused && asIn(model, field).default === undefined;
    };
    return exactly(this.inputs(model, "create", isNeeded));
  }

  private inputs(model: Model, action: WriteAction, isNeeded?: (field: Field) => boolean): Properties {
    const { rights, locale } = this.caller;
    const fields = model.fields
      .filter((field) => this.maySet(action, model, field))
      .map((field) => {
        const schema = inputSchema(Formulas.of(rights.catalog).asTyped(field), WRITTEN);
        return isNeeded?.(field)
          ? [field.key, { ...this.labels(model, field), ...schema }]
          : [`${field.key}?`, { ...this.labels(model, field), ...nullable(schema) }];
      });
    const isLinkable = ({ isReverse, link: links, target, field }: Relation): boolean =>
      isReverse &&
      links !== undefined &&
      !links.symmetrical &&
      rights.reaches(target) &&
      this.maySet("update", target, field);
    const reverses = this.caller.rights.catalog
      .relationsOf(model)
      .filter(isLinkable)
      .map(({ key, target }) => [
        `${key}?`,
        { title: pluralOf(target, locale), ...nullable(WRITTEN.records) },
      ]);
    return Object.fromEntries([...fields, ...reverses]);
  }

  private maySet(action: WriteAction, model: Model, field: Field): boolean {
    const { rights } = this.caller;
    return (
      rights.may(action, model) &&
      isWritable(asIn(model, field)) &&
      rights.writing(action, model, field) !== false &&
      !(action === "update" && (isKeyField(model, field) || field.formulas.updateFormula)) &&
      !readOnlyCause(rights.catalog.linkOf(field)?.model ?? model)
    );
  }

  private labels(model: Model, field: Field): Schema {
    const { label, help, targets } = viewField(this.caller.rights, model, field, this.caller.locale);
    const readable = targets.filter(({ actions }) => actions.includes("read")).map(({ key }) => key);
    return { title: label, description: help, "x-models": readable.length > 0 ? readable : undefined };
  }
}
