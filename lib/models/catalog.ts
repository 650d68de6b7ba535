import { quotable, refusal } from "../problems";
import type { Automation } from "./automations";
import {
  type Definitions,
  type Field,
  type Model,
  type ModelAction,
  ownFields,
  rootId,
  type Rule,
  targetIds,
} from "./definitions";
import { lineageIn, withInheritance } from "./inheritance";
import { implicitLink, type Link, type Relation } from "./relations";
import type { Role } from "./roles";

/** A field and the model that declares it. */
export interface OwnedField {
  model: Model;
  field: Field;
  /** Set if it is no field of the model, but an input of this action. */
  action?: ModelAction;
}

export interface OwnedAction {
  model: Model;
  action: ModelAction;
}

export interface OwnedAutomation {
  model: Model;
  automation: Automation;
}

export interface OwnedRule {
  model: Model;
  rule: Rule;
}

/** One version of the definitions, indexed. It never changes, so work done on it can be cached by it. */
export class Catalog {
  /** The declared models, each with all that it inherits. */
  readonly models: Model[];
  /** `models`, plus the implicit models that hold the links of many-to-many fields. */
  readonly storedModels: Model[];
  readonly allActions: OwnedAction[];
  /** Also those that are paused. */
  readonly allAutomations: OwnedAutomation[];
  private readonly byId: Map<number | undefined, Model>;
  private readonly fields: Map<number | undefined, OwnedField>;
  private readonly inputs: Map<number | undefined, OwnedField>;
  private readonly relations = new WeakMap<Model, Relation[]>();
  private manyToManys?: (OwnedField & { link: Link })[];

  constructor(
    readonly definitions: Definitions,
    readonly version: number,
    /** The site's time zone, in which formulas read the calendar. */
    readonly timeZone: string,
  ) {
    this.models = withInheritance(definitions.models);
    const linkModels = this.models.flatMap((model) =>
      ownFields(model).flatMap((field) =>
        field.type === "references" && !field.settings.through ? implicitLink(model, field) : [],
      ),
    );
    this.storedModels = [...this.models, ...linkModels];
    this.byId = new Map(this.storedModels.map((model) => [model.id, model]));
    this.fields = new Map(
      this.storedModels.flatMap((model) => ownFields(model).map((field) => [field.id, { model, field }])),
    );
    this.allActions = this.models.flatMap(
      (model) => model.actions?.map((action) => ({ model, action })) ?? [],
    );
    this.allAutomations = this.models.flatMap(
      (model) => model.automations?.map((automation) => ({ model, automation })) ?? [],
    );
    this.inputs = new Map(
      this.allActions.flatMap(
        (owned) => owned.action.ask?.map((field) => [field.id, { ...owned, field }] as const) ?? [],
      ),
    );
  }

  get roles(): Role[] {
    return this.definitions.roles ?? [];
  }

  /** The model that a caller names. */
  model(key: string): Model {
    const model = this.models.find((candidate) => candidate.key === key);
    if (!model) throw refusal(404, "unknown_model", { model: quotable(key) });
    return model;
  }

  findModel(id: number | undefined): Model | undefined {
    return this.byId.get(id);
  }

  /** The model that a checked definition points to. */
  modelById(id: number | undefined): Model {
    const model = this.findModel(id);
    if (!model) throw new Error(`No model has the id ${id}.`);
    return model;
  }

  /** Also finds an action's input, which formulas name by id as they do a field. */
  findField(id: number | undefined): OwnedField | undefined {
    return this.fields.get(id) ?? this.inputs.get(id);
  }

  /** The model that declares a field. */
  ownerOf(field: Field): Model {
    return this.modelById(this.findField(field.id)?.model.id);
  }

  /** The model whose table holds a model's records. */
  rootOf(model: Model): Model {
    return this.modelById(rootId(model));
  }

  get allFields(): OwnedField[] {
    return [...this.fields.values()];
  }

  /** A model and its ancestors, nearest first. */
  lineage(model: Model): Model[] {
    return lineageIn(this.models, model);
  }

  isA(model: Model, ancestor: Model): boolean {
    return ancestor.ancestry ? ancestor.ancestry.family.includes(model.id) : rootId(model) === ancestor.id;
  }

  /** A model and then all its subtypes. */
  family(model: Model): Model[] {
    return [model, ...this.models.filter((other) => other !== model && this.isA(other, model))];
  }

  /** The fields that any record of a model can have: its own, and then those of its subtypes. */
  familyFields(model: Model): Field[] {
    return [...model.fields, ...this.family(model).slice(1).flatMap(ownFields)];
  }

  /** The rules that hold for a model, each with the model that declares it. */
  rulesOf(model: Model): OwnedRule[] {
    return this.lineage(model).flatMap((owner) =>
      (owner.rules ?? []).map((rule) => ({ model: owner, rule })),
    );
  }

  /** The actions of a model, after those that it inherits. */
  actionsOf(model: Model): OwnedAction[] {
    return this.familyActions(model).filter((owned) => this.isA(model, owned.model));
  }

  /** The actions that any record of a model can have: also those of its subtypes. */
  familyActions(model: Model): OwnedAction[] {
    return this.allActions
      .filter((owned) => this.isA(model, owned.model) || this.isA(owned.model, model))
      .sort((a, b) => this.lineage(a.model).length - this.lineage(b.model).length);
  }

  automationById(id: number | null): OwnedAutomation | undefined {
    return this.allAutomations.find(({ automation }) => automation.id === id);
  }

  /** The automations that can fire for a record of a model: its ancestors', its own, and its subtypes'. */
  familyAutomations(model: Model): OwnedAutomation[] {
    return this.allAutomations
      .filter((owned) => this.isA(model, owned.model) || this.isA(owned.model, model))
      .sort((a, b) => this.lineage(a.model).length - this.lineage(b.model).length);
  }

  mayHaveDrafts(model: Model): boolean {
    return this.family(model).some(({ drafts }) => drafts);
  }

  targetsOf(field: Field): Model[] {
    return targetIds(field)
      .map((id) => this.findModel(id))
      .filter((model) => model !== undefined);
  }

  canPointTo(field: Field, model: Model): boolean {
    return this.targetsOf(field).some((target) => this.isA(model, target));
  }

  /** The single references that could point into a model's table. */
  referencesTo(model: Model): OwnedField[] {
    const isInTable = (target: Model): boolean => rootId(target) === rootId(model);
    return this.allFields.filter(
      ({ field }) => field.type === "reference" && this.targetsOf(field).some(isInTable),
    );
  }

  /** Undefined for any other field, and for a `through` model that lacks a reference to either side. */
  linkOf(field: Field): Link | undefined {
    const owner = this.findField(field.id)?.model;
    const [target] = this.targetsOf(field);
    const model =
      field.type === "references" ? this.findModel(field.settings.through ?? field.slot) : undefined;
    if (!owner || !target || !model) return undefined;
    const ends = model.fields.filter(({ type }) => type === "reference");
    const near = ends.find((end) => this.canPointTo(end, owner));
    const far = ends.find((end) => end !== near && this.canPointTo(end, target));
    return near && far && { model, near, far, symmetrical: field.settings.symmetrical ?? false };
  }

  /** The many-to-many fields whose links are kept in a model's table. */
  manyToManysIn(model: Model): (OwnedField & { link: Link })[] {
    this.manyToManys ??= this.allFields.flatMap((owned) => {
      const link = this.linkOf(owned.field);
      return link ? { ...owned, link } : [];
    });
    return this.manyToManys.filter(({ link }) => rootId(link.model) === rootId(model));
  }

  /** A model's many-to-many fields, and the reverse of every reference to it. */
  relationsOf(model: Model): readonly Relation[] {
    const relations = this.relations.get(model) ?? this.findRelations(model);
    this.relations.set(model, relations);
    return relations;
  }

  private findRelations(model: Model): Relation[] {
    const forward = model.fields.flatMap((field) => {
      const [link, [target]] = [this.linkOf(field), this.targetsOf(field)];
      return link && target ? { key: field.key, field, isReverse: false, target, link } : [];
    });
    const backward = this.allFields.flatMap(({ model: target, field }) => {
      if (target.isLink || !this.canPointTo(field, model)) return [];
      const link = this.linkOf(field);
      if (field.type === "references" && !link) return [];
      const { through, reverse } = field.settings;
      // Where each side has a field for the same links, neither needs a reverse to show them.
      const isMirror = (other: Field): boolean => other !== field && other.settings.through === through;
      if (through && !reverse && model.fields.some(isMirror)) return [];
      const key = reverse ?? `${target.key}-${field.key}`;
      return {
        key,
        field,
        isReverse: true,
        target,
        link: link && { ...link, near: link.far, far: link.near },
      };
    });
    return [...forward, ...backward];
  }
}
