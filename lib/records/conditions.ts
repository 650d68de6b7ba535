import { type Sql, sql } from "../db/sql";
import { Formulas } from "../formula/formulas";
import type { Catalog } from "../models/catalog";
import type { Field, Model } from "../models/definitions";
import type { Select } from "../query/select";

/** A field's conditions as SQL, so that a save, a preview and a change of definitions all ask the same thing. */
export class FieldConditions {
  private readonly formulas: Formulas;

  constructor(
    catalog: Catalog,
    private readonly select: Select,
    private readonly model: Model,
    private readonly field: Field,
  ) {
    this.formulas = Formulas.of(catalog);
  }

  get visible(): Sql {
    return this.holds("visibleWhen") ?? sql`true`;
  }

  /** A field that the form hides is never required, or the record could not be saved. */
  get required(): Sql {
    return sql`(${this.field.required ? sql`true` : (this.holds("requiredWhen") ?? sql`false`)} AND ${this.visible})`;
  }

  get missing(): Sql {
    return sql`(${this.value} IS NULL AND ${this.required})`;
  }

  get fits(): Sql {
    const { select, formulas, model, field } = this;
    const choices = formulas.find(model, field, "choices");
    if (!choices) return sql`true`;
    const target = select.follow(formulas.value(model, field));
    return sql`(${this.value} IS NULL OR ${select.condition(choices, { subject: target, edited: select.source })} IS TRUE)`;
  }

  private get value(): Sql {
    return this.select.value(this.formulas.value(this.model, this.field));
  }

  private holds(role: "visibleWhen" | "requiredWhen"): Sql | undefined {
    const condition = this.formulas.find(this.model, this.field, role);
    return condition && sql`(${this.select.condition(condition)} IS TRUE)`;
  }
}
