import { type FieldTypeName, fieldTypes } from "../fields";
import { limits } from "../limits";
import type { Catalog } from "../models/catalog";
import {
  defaultTitleField,
  type Field,
  fieldByKey,
  type FieldFormulaRole,
  type Model,
  ownFields,
  type Rule,
} from "../models/definitions";
import type { Relation } from "../models/relations";
import type { Grant, Role } from "../models/roles";
import { idParts } from "../models/tables";
import { aggregate, joined, onlyMember } from "./functions/aggregates";
import { type Checked, checkFilter, checkFormula, type Scope } from "./check";
import type { Members, Named } from "./check/members";
import { BOOLEAN, commonType, emptyAsNull, plainText, TEXT } from "./functions/conversions";
import { asCurrency, currencyOf } from "./currency";
import { FormulaError } from "./error";
import {
  apply,
  type Expression,
  literal,
  member,
  modelsOf,
  narrow,
  partsOf,
  referenceTo,
  root,
  type ValueType,
} from "./expression";
import { requireIndexable } from "./check/indexable";
import { readableText } from "./functions/readable";
import { writeFormula } from "./saved";
import { isNumber } from "./functions/signatures";
import { whichever } from "./check/system-fields";

/** A fault in another formula that this one uses. It is reported at that formula. */
export class BrokenDependency extends Error {}

export function isFault(error: unknown): error is FormulaError | BrokenDependency {
  return error instanceof FormulaError || error instanceof BrokenDependency;
}

/** Undefined where a formula has a fault. */
export function unlessBroken<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (isFault(error)) return undefined;
    throw error;
  }
}

/** The checked formulas of one catalog. Each is checked once, in the model that declares it, when first needed. */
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

  get models(): Model[] {
    return this.catalog.models;
  }

  filter(model: Model, text: string): Expression {
    return checkFilter(this, model, text);
  }

  /** The value of a field of the record at hand. */
  value(model: Model, field: Field): Expression {
    return this.field(root("subject", model), field);
  }

  field(of: Expression, field: Field): Expression {
    if (field.type === "references") {
      const relation = this.catalog
        .relationsOf(this.catalog.ownerOf(field))
        .find((candidate) => candidate.field === field);
      if (!relation) throw new BrokenDependency();
      return this.related(of, relation);
    }
    if (!field.formulas.formula) return member({ node: "field", of, field }, this.storedType(field));
    const body = displayed(
      field,
      this.dependency(() => this.checkField(field, "formula")),
    );
    return member({ node: "inline", of, body, field }, body.type);
  }

  related(of: Expression, relation: Relation): Expression {
    return member({ node: "related", of, relation }, { kind: "set", model: relation.target });
  }

  keysOf(of: Expression): string[] {
    return modelsOf(of.type)
      .flatMap((model) => [...this.catalog.familyFields(model), ...this.catalog.relationsOf(model)])
      .map(({ key }) => key);
  }

  /** What a key means for a record: a field, a reverse relation, or a field of some of its subtypes. */
  named(of: Expression, key: string): Named | undefined {
    const models = modelsOf(of.type);
    const [model] = models;
    if (!model) return undefined;
    if (models.length > 1) {
      const inEach = models.flatMap((target) => this.named(narrow(of, target), key) ?? []);
      return inEach.length === models.length ? merged(inEach) : undefined;
    }
    const field = fieldByKey(model, key);
    if (field) return { expression: this.field(of, field), name: { field: field.id } };
    const relation = this.catalog.relationsOf(model).find((candidate) => candidate.key === key);
    if (relation) {
      const set = this.related(of, relation);
      const isOneToOne = relation.field.unique && !relation.link;
      return {
        expression: isOneToOne ? onlyMember(set, root("subject", relation.target)) : set,
        name: { reverse: relation.field.id },
      };
    }
    const declaring = this.catalog
      .family(model)
      .filter((subtype) => ownFields(subtype).some((own) => own.key === key));
    return merged(declaring.flatMap((subtype) => this.named(narrow(of, subtype), key) ?? []));
  }

  title(of: Expression): Expression {
    const sourceOf = (model: Model): Model | Field | undefined =>
      this.catalog.lineage(model).find(({ formulas }) => formulas.title) ?? defaultTitleField(model);
    const titleAs = (model: Model): Expression => {
      const source = sourceOf(model);
      const value = !source
        ? literal(null, TEXT)
        : "fields" in source
          ? this.dependency(() => this.checkTitle(source))
          : this.value(model, source);
      const body = emptyAsNull(plainText(value));
      return member({ node: "inline", of: narrow(of, model), body }, body.type);
    };
    // A subtype with a title of its own is asked first, and the deepest of them before the rest.
    const differing = (model: Model): Model[] =>
      this.catalog
        .family(model)
        .filter(
          (subtype) =>
            subtype === model || sourceOf(subtype) !== sourceOf(this.catalog.modelById(subtype.extends)),
        )
        .sort((a, b) => this.catalog.lineage(b).length - this.catalog.lineage(a).length);
    return whichever(modelsOf(of.type).flatMap(differing).map(titleAs), TEXT) ?? literal(null, TEXT);
  }

  /** A value as the API writes it, except that a record is its title, and a set the titles of its members. */
  toText(value: Expression): Expression {
    const { kind, model } = value.type;
    if (kind !== "set" || !model) return kind === "reference" ? this.title(value) : plainText(value);
    return aggregate(value, joined(this.title(root("subject", model)), literal(", ", TEXT)));
  }

  /** One of a field's formulas, if it has one in that role. */
  find(field: Field, role: FieldFormulaRole): Expression | undefined {
    return field.formulas[role] && unlessBroken(() => this.checkField(field, role))?.expression;
  }

  currency(field: Field): Expression | undefined {
    if (!field.formulas.currencyFormula) return undefined;
    return asCurrency(this.toText(this.dependency(() => this.checkField(field, "currencyFormula"))), field);
  }

  /** Whether its currency can differ from record to record, by its own formula or by those of what it is made of. */
  hasVaryingCurrency(field: Field): boolean {
    const { formula, currencyFormula } = field.formulas;
    if (currencyFormula) return true;
    if (!formula || field.settings.currency || field.settings.percent) return false;
    const result = this.find(field, "formula");
    return result !== undefined && currencyOf(this, result) !== undefined;
  }

  /** Whether each record gets a default of its own, by `uuid()` or `cuid()`. */
  hasRandomDefault(field: Field): boolean {
    const formula = this.find(field, "defaultFormula");
    return (
      formula !== undefined && partsOf(formula).some(({ part }) => part.node === "apply" && part.fn.isRandom)
    );
  }

  /** A check rule's condition. A broken one reads as true here, because `brokenFormulas` already stops its model's saves. */
  rule(model: Model, rule: Rule): Expression {
    return unlessBroken(() => this.checkRule(model, rule))?.expression ?? literal("true", BOOLEAN);
  }

  /** When a record meets the lock that the model declares. A broken condition locks every record. */
  lock(model: Model): Expression {
    return unlessBroken(() => this.checkLock(model))?.expression ?? literal("true", BOOLEAN);
  }

  /** The `where` of a unique or a no-overlap rule, if it has one. */
  ruleCondition(model: Model, rule: Rule): Expression | undefined {
    return rule.where && unlessBroken(() => this.checkRuleCondition(model, rule))?.expression;
  }

  /** A grant's condition. A broken one covers no record. */
  grant(role: Role, grant: Grant): Expression {
    return unlessBroken(() => this.checkGrant(role, grant))?.expression ?? literal("false", BOOLEAN);
  }

  checkField(field: Field, role: FieldFormulaRole): Checked {
    const model = this.catalog.ownerOf(field);
    return this.once(`${model.key}.${field.key}${role === "formula" ? "" : `.${role}`}`, () => {
      const text = writeFormula(field.formulas[role] ?? [], this.catalog);
      const scope = { subject: model, allowsUser: role !== "formula" && role !== "currencyFormula" };
      if (role === "formula") return checkFormula(text, this, scope);
      if (role === "currencyFormula") return this.checkCurrency(text, scope);
      if (role === "prefixFormula") {
        const checked = checkFormula(text, this, scope);
        return { ...checked, expression: readableText(this, checked.expression) };
      }
      if (role === "defaultFormula" || role === "updateFormula") {
        const allowsRandom = role === "defaultFormula";
        return checkFormula(text, this, { ...scope, allowsRandom }, this.storedType(field));
      }
      const about = role === "choices" ? { subject: this.catalog.targetsOf(field), edited: model } : {};
      return checkFormula(text, this, { ...scope, ...about }, BOOLEAN);
    });
  }

  /** What `target` becomes when a value is typed into the computed field. */
  checkWrite(field: Field, target: Field): Checked {
    const model = this.catalog.ownerOf(field);
    return this.once(`${model.key}.${field.key}.writes.${target.key}`, () => {
      const text = writeFormula(field.writes?.[target.id] ?? [], this.catalog);
      const value = this.value(model, this.asTyped(field));
      // Its options are those of the field that the result comes from.
      const { source } = this.value(model, field).type;
      const typed = source?.settings.options ? { ...value, type: { ...value.type, source } } : value;
      return checkFormula(text, this, { subject: model, allowsUser: false, typed }, this.storedType(target));
    });
  }

  checkTitle(model: Model): Checked {
    return this.once(`${model.key}._title`, () => {
      const text = writeFormula(model.formulas.title ?? [], this.catalog);
      const checked = checkFormula(text, this, { subject: model, allowsUser: false });
      return { ...checked, expression: readableText(this, checked.expression) };
    });
  }

  checkRule(model: Model, rule: Rule): Checked {
    return this.once(`${model.key}.rules.${rule.key}`, () => {
      const text = writeFormula(rule.formula ?? [], this.catalog);
      return checkFormula(text, this, { subject: model, allowsUser: false, allowsOld: true }, BOOLEAN);
    });
  }

  checkLock(model: Model): Checked {
    return this.once(`${model.key}._lock`, () => {
      const text = writeFormula(model.lock?.when ?? [], this.catalog);
      return checkFormula(text, this, { subject: model, allowsUser: false }, BOOLEAN);
    });
  }

  checkRuleCondition(model: Model, rule: Rule): Checked {
    return this.once(`${model.key}.rules.${rule.key}.where`, () => {
      const text = writeFormula(rule.where ?? [], this.catalog);
      // `$user` is refused below, where the reason is known.
      const checked = checkFormula(text, this, { subject: model, allowsUser: true }, BOOLEAN);
      requireIndexable(checked.expression, text);
      return checked;
    });
  }

  checkGrant(role: Role, grant: Grant): Checked {
    return this.once(`roles.${role.key}.grants.${role.grants.indexOf(grant)}`, () => {
      const scope = { subject: this.catalog.modelById(grant.model), allowsUser: true };
      return checkFormula(writeFormula(grant.where ?? [], this.catalog), this, scope, BOOLEAN);
    });
  }

  /** A field as if its values were typed and stored. For a computed one, that is by the type of its result. */
  asTyped(field: Field): Field {
    if (!field.formulas.formula) return field;
    const { type } = this.value(this.catalog.ownerOf(field), field);
    const byKind =
      type.kind === "set" ? "references" : type.kind === "list" ? "textList" : (type.kind as FieldTypeName);
    const { options, currency, percent } = type.source?.settings ?? {};
    const to = modelsOf(type).map(({ id }) => id);
    const settings = {
      options,
      currency,
      percent,
      multiple: type.multiple,
      to: to.length > 0 ? to : undefined,
    };
    return {
      ...field,
      type: type.source && !isNumber(type) ? type.source.type : byKind,
      settings,
      columns: undefined,
      target: type.model?.table && { key: idParts(type.model) },
      formulas: {},
      writes: undefined,
    };
  }

  /** A reference stands for its title, so that currencies can be a model. */
  private checkCurrency(text: string, scope: Scope): Checked {
    const checked = checkFormula(text, this, scope);
    return checked.expression.type.kind === "reference" ? checked : checkFormula(text, this, scope, TEXT);
  }

  private storedType(field: Field): ValueType {
    const kind = fieldTypes[field.type].kind ?? "null";
    return {
      kind,
      scale: field.settings.scale,
      ...(field.settings.multiple && { multiple: true }),
      ...(kind === "reference" && referenceTo(this.catalog.targetsOf(field))),
      source: field,
    };
  }

  /** A broken formula breaks the formulas that use it. Everywhere else it reads as empty, so that screens still open. */
  private dependency(check: () => Checked): Expression {
    if (this.underWay.length === 0) return unlessBroken(check)?.expression ?? literal(null, TEXT);
    try {
      return check().expression;
    } catch (error) {
      // A cycle or a limit belongs to every formula on the way to it.
      const isShared =
        error instanceof FormulaError && ["formula_cycle", "formula_long_chain"].includes(error.code);
      throw error instanceof FormulaError && !isShared ? new BrokenDependency() : error;
    }
  }

  /** Checks the formula that goes by `name` the first time that it is asked for. */
  once(name: string, check: () => Checked): Checked {
    const { underWay, results } = this;
    if (underWay.includes(name)) {
      throw new FormulaError("formula_cycle", 0, {
        cycle: [...underWay.slice(underWay.indexOf(name)), name].join(" → "),
      });
    }
    if (underWay.length > limits.formulaChain) {
      throw new FormulaError("formula_long_chain", 0, { max: limits.formulaChain });
    }
    if (!results.has(name)) {
      underWay.push(name);
      try {
        results.set(name, check());
      } catch (error) {
        if (!isFault(error)) throw error;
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

/** Fields of one key in different models, as one value. They must be of one kind. */
function merged(found: Named[]): Named | undefined {
  const [first] = found;
  if (!first || found.length === 1) return first;
  const values = found.map(({ expression }) => expression);
  const isAlike = values.every(({ type }) => type.kind === first.expression.type.kind && type.kind !== "set");
  const expression = isAlike ? whichever(values, commonType(values)) : undefined;
  const namesakes = found.flatMap(({ name, namesakes }) => namesakes ?? name);
  return expression && { expression, name: first.name, namesakes };
}

/** A computed field's result as the field gives it out, so that what is shown is also what is sorted. */
function displayed(field: Field, result: Expression): Expression {
  const { scale, percent } = field.settings;
  const currency = field.settings.currency ?? field.formulas.currencyFormula;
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
