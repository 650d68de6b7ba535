import { fieldTypes } from "../fields";
import { limits } from "../limits";
import type { Catalog } from "../models/catalog";
import { defaultTitleField, type Field, type FieldFormulaRole, type Model } from "../models/definitions";
import { type Checked, checkFormula, type Members } from "./check";
import { BOOLEAN, emptyAsNull, plainText, TEXT } from "./conversions";
import { FormulaError } from "./error";
import { apply, type Expression, literal, member, root, type ValueType } from "./expression";
import { writeFormula } from "./saved";
import { isNumber } from "./signatures";

/** A fault in a formula that the one being checked uses. It is reported where it stands, not here. */
export class BrokenDependency extends Error {}

/** The checked formulas of one catalog. Each is checked once, when it is first needed. */
export class Formulas implements Members {
  private static readonly byCatalog = new WeakMap<Catalog, Formulas>();

  static of(catalog: Catalog): Formulas {
    const formulas = Formulas.byCatalog.get(catalog) ?? new Formulas(catalog);
    Formulas.byCatalog.set(catalog, formulas);
    return formulas;
  }

  private readonly results = new Map<string, Checked | FormulaError | BrokenDependency>();
  private readonly underWay: string[] = [];

  private constructor(readonly catalog: Catalog) {}

  filter(model: Model, text: string): Expression {
    return checkFormula(text, this, { subject: model, allowsUser: true, saved: false }, BOOLEAN).expression;
  }

  /** The value of a field of the record at hand. */
  value(model: Model, field: Field): Expression {
    return this.field(root("subject", model), field);
  }

  field(of: Expression, field: Field): Expression {
    const { model } = of.type;
    if (!model || !field.formulas.formula)
      return member({ node: "field", of, field }, this.storedType(field));
    const body = displayed(field, this.dependency(() => this.checkField(model, field, "formula")).expression);
    return member({ node: "inline", of, body }, body.type);
  }

  title(of: Expression): Expression {
    const { model } = of.type;
    const field = model && defaultTitleField(model);
    const value = model?.formulas.title
      ? this.dependency(() => this.checkTitle(model)).expression
      : field && this.value(model, field);
    const body = emptyAsNull(value ? plainText(value) : literal(null, TEXT));
    return member({ node: "inline", of, body }, body.type);
  }

  /** One of a field's formulas, if it has one in that role. */
  find(model: Model, field: Field, role: FieldFormulaRole): Expression | undefined {
    return field.formulas[role] && this.checkField(model, field, role).expression;
  }

  checkField(model: Model, field: Field, role: FieldFormulaRole): Checked {
    return this.once(`${model.key}.${field.key}${role === "formula" ? "" : `.${role}`}`, () => {
      const text = writeFormula(field.formulas[role] ?? [], this.catalog);
      const scope = { subject: model, allowsUser: role !== "formula", saved: true };
      if (role === "formula") return checkFormula(text, this, scope);
      if (role === "defaultFormula") return checkFormula(text, this, scope, this.storedType(field));
      const about =
        role === "choices" ? { subject: this.catalog.modelById(field.settings.to), edited: model } : {};
      return checkFormula(text, this, { ...scope, ...about }, BOOLEAN);
    });
  }

  checkTitle(model: Model): Checked {
    return this.once(`${model.key}._title`, () => {
      const text = writeFormula(model.formulas.title ?? [], this.catalog);
      const checked = checkFormula(text, this, { subject: model, allowsUser: false, saved: true });
      const { expression } = checked;
      return expression.type.kind === "reference"
        ? { ...checked, expression: this.title(expression) }
        : checked;
    });
  }

  private storedType(field: Field): ValueType {
    const { scale, to } = field.settings;
    return {
      kind: fieldTypes[field.type].kind ?? "null",
      scale,
      model: this.catalog.findModel(to),
      source: field,
    };
  }

  private dependency(check: () => Checked): Checked {
    try {
      return check();
    } catch (error) {
      // A cycle or a limit belongs to every formula on the way to it.
      const isShared =
        error instanceof FormulaError && ["formula_cycle", "formula_long_chain"].includes(error.code);
      throw error instanceof FormulaError && !isShared ? new BrokenDependency() : error;
    }
  }

  private once(name: string, check: () => Checked): Checked {
    const { underWay, results } = this;
    if (underWay.includes(name)) {
      throw new FormulaError("formula_cycle", 0, {
        cycle: [...underWay.slice(underWay.indexOf(name)), name].join(" → "),
      });
    }
    if (underWay.length > limits.formulaChain)
      throw new FormulaError("formula_long_chain", 0, { max: limits.formulaChain });
    if (!results.has(name)) {
      underWay.push(name);
      try {
        results.set(name, check());
      } catch (error) {
        if (!(error instanceof FormulaError || error instanceof BrokenDependency)) throw error;
        results.set(name, error);
      } finally {
        underWay.pop();
      }
    }
    const result = results.get(name);
    if (!result || result instanceof Error) throw result;
    return result;
  }
}

/** A computed field's result as the field gives it out, so that what is shown is also what is sorted. */
function displayed(field: Field, result: Expression): Expression {
  const { scale, currency, percent } = field.settings;
  if (result.type.kind === "id" || result.type.kind === "null") return plainText(result);
  if (!isNumber(result.type) || (scale === undefined && !currency && !percent)) return emptyAsNull(result);
  const places = scale ?? (result.type.kind === "integer" ? 0 : result.type.scale);
  const source = currency || percent ? field : result.type.source;
  return apply(scale === undefined ? "$1" : `round($1, ${scale})`, [result], {
    kind: "decimal",
    scale: places,
    source,
  });
}
