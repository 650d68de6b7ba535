import { joined, type Sql, sql } from "../../db/sql";
import { isEmpty } from "../../formula/functions/comparisons";
import { BOOLEAN } from "../../formula/functions/conversions";
import { apply, member, modelsOf, narrow, root, usesRoot } from "../../formula/expression";
import { Formulas } from "../../formula/formulas";
import type { Catalog } from "../../models/catalog";
import type { Field, Model } from "../../models/definitions";
import { beforeWrite } from "../../query/context";
import type { Select } from "../../query/select";

/** A field's conditions as SQL, shared by saves, previews and changes of definitions so that they all agree. */
export class FieldConditions {
  private readonly formulas: Formulas;
  private readonly select: Select;

  constructor(
    catalog: Catalog,
    select: Select,
    private readonly model: Model,
    private readonly field: Field,
  ) {
    this.formulas = Formulas.of(catalog);
    this.select = select.unrestricted;
  }

  get visible(): Sql {
    return this.holds("visibleWhen") ?? sql`true`;
  }

  /** A field that the form hides is never required, or the record could not be saved. */
  get required(): Sql {
    return sql`(${this.field.required ? sql`true` : (this.holds("requiredWhen") ?? sql`false`)} AND ${this.visible})`;
  }

  /** It is judged on the stored record. A new one is bound only by a condition that reads nothing of it, such as on `$user`. */
  get readOnly(): Sql {
    const { formulas, model, field } = this;
    const condition = formulas.find(field, "readOnlyWhen");
    if (!condition) return sql`false`;
    const select = this.select.under(beforeWrite(this.select.context));
    const subject = select.follow(root("old", formulas.catalog.rootOf(model)));
    const holds = sql`${select.condition(condition, { subject })} IS TRUE`;
    const readsRecord = usesRoot(condition, "subject") || usesRoot(condition, "edited");
    return readsRecord ? sql`(${subject.alias}.id IS NOT NULL AND ${holds})` : sql`(${holds})`;
  }

  get missing(): Sql {
    return sql`(${this.isEmpty} AND ${this.required})`;
  }

  get fits(): Sql {
    const { select, formulas, model, field } = this;
    const choices = formulas.find(field, "choices");
    if (!choices) return sql`true`;
    const value = formulas.value(model, field);
    if (value.type.kind === "set") {
      const misfits = member(
        { node: "subset", of: value, body: apply("($1 IS NOT TRUE)", [choices], BOOLEAN) },
        value.type,
      );
      return select.value(isEmpty(misfits));
    }
    const offered = modelsOf(value.type).map((target) => {
      const subject = select.follow(narrow(value, target));
      return sql`(${subject.alias}.id IS NOT NULL AND ${select.condition(choices, { subject, edited: select.source })} IS TRUE)`;
    });
    return sql`(${joined([this.isEmpty, ...offered], " OR ")})`;
  }

  private get isEmpty(): Sql {
    return this.select.value(isEmpty(this.formulas.value(this.model, this.field)));
  }

  private holds(role: "visibleWhen" | "requiredWhen"): Sql | undefined {
    const condition = this.formulas.find(this.field, role);
    return condition && sql`(${this.select.condition(condition)} IS TRUE)`;
  }
}
