import { quotable, refusal } from "../problems";
import type { Definitions, Field, Model } from "./definitions";

export interface OwnedField {
  model: Model;
  field: Field;
}

/** One version of the definitions, indexed. It never changes, so work done on it can be cached by it. */
export class Catalog {
  readonly models: Model[];
  private readonly fields = new Map<number, OwnedField>();

  constructor(
    readonly definitions: Definitions,
    readonly version: number,
    /** The site's time zone, in which formulas read the calendar. */
    readonly timeZone: string,
  ) {
    this.models = definitions.models;
    for (const model of this.models)
      for (const field of model.fields) this.fields.set(field.id, { model, field });
  }

  /** The model that a caller names. */
  model(key: string): Model {
    const model = this.models.find((candidate) => candidate.key === key);
    if (!model) throw refusal(404, "unknown_model", { model: quotable(key) });
    return model;
  }

  findModel(id: number | undefined): Model | undefined {
    return this.models.find((model) => model.id === id);
  }

  /** The model that a checked definition points to. */
  modelById(id: number | undefined): Model {
    const model = this.findModel(id);
    if (!model) throw new Error(`No model has the id ${id}.`);
    return model;
  }

  findField(id: number | undefined): OwnedField | undefined {
    return id === undefined ? undefined : this.fields.get(id);
  }

  referencesTo(target: Model): OwnedField[] {
    return [...this.fields.values()].filter(({ field }) => field.settings.to === target.id);
  }
}
