import { parseValue } from "../../fields";
import { InvalidValue } from "../../fields/field-type";
import { type Checked, checkFormula, type Scope } from "../../formula/check";
import { BOOLEAN } from "../../formula/functions/conversions";
import { FormulaError } from "../../formula/error";
import {
  type Expression,
  modelsOf,
  partsOf,
  root,
  startsAtOld,
  type ValueType,
  variable,
} from "../../formula/expression";
import { BrokenDependency, Formulas, isFault, unlessBroken } from "../../formula/formulas";
import { parseFormula } from "../../formula/syntax/parse";
import { namesIn, writeFormula, writeName } from "../../formula/saved";
import { slotsOf } from "../../formula/template";
import { named } from "../../i18n/text";
import { numberFrom } from "../../json";
import type { Catalog } from "../../models/catalog";
import { isSettable, withColumnLimits } from "../../models/tables/column-types";
import {
  type Field,
  fieldByKey,
  isWritableType,
  type Model,
  rootId,
  type SavedFormula,
  type SavedName,
  USER_MODEL_ID,
} from "../../models/definitions";
import type { SavedTemplate, SavedTemplates } from "../../models/documents";
import { unknownName } from "../../models/nearest";
import type { Assignment } from "../../models/steps";
import { columnsNamed, readOnlyCause } from "../../models/tables";
import type { MessageParams, Problem, ProblemCode } from "../../problems";
import type { CheckedTemplate, CheckedTemplates } from "../../templates";
import { Footprint, type Target } from "./footprint";
import type { CheckedAssignment } from "./assignments";

/** A formula or a field's name in a step, with the result of checking it. */
export interface StepFormula {
  path: string;
  saved: SavedFormula;
  result: Checked | FormulaError | BrokenDependency;
  /** It is the name of a field that the step sets. */
  isTarget?: boolean;
}

/** Where two steps create records of one model under different conditions, `$created` is whichever ran last. */
export const createdVariable = (model: Model): string => `created.${model.id}`;

/** In a template, `$user` is whoever set the step off, though it is filled in with the rights of its reader. */
export const USER_VARIABLE = "user";

/** The outermost parts that read `$old` and nothing that the steps can change. Undefined if `$old` is used in another way. */
export function oldPartsOf(expression: Expression): Expression[] | undefined {
  const isLive = ({ part }: { part: Expression }): boolean =>
    part.node === "variable" || (part.node === "root" && part.root === "edited");
  const [found, covered] = [[] as Expression[], new Set<Expression>()];
  for (const { part } of partsOf(expression)) {
    if (covered.has(part) || !startsAtOld(part) || part.type.kind === "set") continue;
    if (part.node === "root") return undefined;
    const inner = partsOf(part);
    if (part.node === "narrow" || inner.some(isLive)) continue;
    found.push(part);
    for (const one of inner) covered.add(one.part);
  }
  return found;
}

/** Whether it is the record itself, or records that point to it. A deleted record has neither. */
function needsRecord(records: Expression): boolean {
  if (records.node === "root") return records.root !== "user";
  if (records.node === "inline") return records.of.node === "root" && needsRecord(records.body);
  return ["related", "subset", "narrow"].includes(records.node) && "of" in records && needsRecord(records.of);
}

function isQuotedId(formula: string, reference: ValueType): boolean {
  const syntax = parseFormula(formula);
  const id = modelsOf(reference).some(({ table }) => table) ? /./ : /^\d+$/;
  return syntax.node === "text" && id.test(syntax.value);
}

function canBeSet({ table }: Model, field: Field): boolean {
  const isOpen = !table || columnsNamed(table, field.columns).every(isSettable);
  return (isWritableType(field) || field.writes !== undefined) && !field.accountColumn && isOpen;
}

/** Checks a list of steps in order. A step type asks it about each of its formulas, also after a fault. */
export class StepChecker {
  readonly formulas: StepFormula[] = [];
  readonly problems: Problem[] = [];
  readonly oldParts: Expression[] = [];
  readonly footprint: Footprint;
  /** The record that the steps run on. */
  readonly record: Target;
  /** The model of `$created`, once a step has created a record. */
  created?: Model;
  private index = 0;

  constructor(
    readonly catalog: Catalog,
    model: Model,
    private readonly inputs: Scope["inputs"],
    /** The steps may run after their record was deleted. They can then only read its values. */
    readonly mayBeDeleted = false,
  ) {
    this.record = { model, expression: root("edited", model) };
    this.footprint = new Footprint(catalog);
  }

  /** The answers to an action's `ask`, for a step that takes them all. */
  inputValues(): CheckedAssignment[] {
    return [...(this.inputs ?? [])].flatMap(([key, { expression: value, name }]) => {
      const field = "field" in name && this.catalog.findField(name.field)?.field;
      return field ? { key, field, value } : [];
    });
  }

  begin(index: number): void {
    this.index = index;
    this.footprint.step = index;
  }

  get hasFault(): boolean {
    return this.problems.length > 0 || this.formulas.some(({ result }) => isFault(result));
  }

  hasFaultUnder(path: string): boolean {
    const start = `${this.index}.${path}.`;
    return this.formulas.some((formula) => formula.path.startsWith(start) && isFault(formula.result));
  }

  report(path: string, code: ProblemCode, params?: MessageParams): void {
    this.problems.push({ path: `${this.index}.${path}`, code, params });
  }

  isWritable(path: string, model: Model): boolean {
    const cause = readOnlyCause(model);
    if (cause) this.report(path, "table_read_only", { model: named(model), cause });
    return !cause;
  }

  condition(path: string, saved: SavedFormula): Expression | undefined {
    const condition = this.note(path, saved, (text) => this.check(text, this.record, BOOLEAN));
    if (condition) this.footprint.reads(condition);
    return condition;
  }

  /** A formula that must give a record or a set of one model. */
  records(path: string, saved: SavedFormula): Target | undefined {
    const expression = this.note(path, saved, (text) => {
      const checked = this.check(text, this.record);
      const { kind, model } = checked.expression.type;
      if (model && (kind === "reference" || kind === "set")) return checked;
      throw new FormulaError(kind === "reference" ? "step_several_models" : "step_not_records", 0);
    });
    if (!expression?.type.model) return undefined;
    if (this.mayBeDeleted && needsRecord(expression)) this.report(path, "step_on_deleted");
    this.footprint.reads(expression);
    return { model: expression.type.model, expression };
  }

  /** A formula that says whom a message is for. `judge` throws a `FormulaError` if it gives something else. */
  recipients(path: string, saved: SavedFormula, judge: (found: Expression) => void): Expression | undefined {
    const expression = this.note(path, saved, (text) => {
      const checked = this.check(text, this.record, undefined, { listsTexts: true });
      judge(checked.expression);
      return checked;
    });
    if (expression) this.footprint.reads(expression);
    return expression;
  }

  /** A fault in a template is reported by its position in the whole text. */
  template(path: string, saved: SavedTemplates): CheckedTemplates | undefined {
    const model = this.catalog.modelById(USER_MODEL_ID);
    const user = variable(USER_VARIABLE, { kind: "reference", model });
    const results = new Map(
      slotsOf(saved, path, this.catalog).map(({ held, path: at, offset }) => [
        held,
        this.note(at, held.formula, (text) => {
          try {
            return this.check(text, this.record, undefined, { user });
          } catch (error) {
            if (!(error instanceof FormulaError)) throw error;
            throw new FormulaError(error.code, offset() + error.position, error.params);
          }
        }),
      ]),
    );
    if ([...results.values()].includes(undefined)) return undefined;
    for (const expression of results.values()) if (expression) this.footprint.reads(expression);
    const checked = (template: SavedTemplate): CheckedTemplate =>
      template.map((part) => (typeof part === "string" ? part : (results.get(part) ?? "")));
    return Array.isArray(saved)
      ? checked(saved)
      : Object.fromEntries(Object.entries(saved).map(([tag, one]) => [tag, checked(one)]));
  }

  /** Values for fields of `model`, in which bare names are those of `source`. Either is undefined after a fault. */
  assignments(path: string, given: Assignment[], model?: Model, source?: Target): CheckedAssignment[] {
    return given.flatMap(({ field: name, value: saved }) => {
      const key = writeFormula(name, this.catalog);
      const at = `${path}.${key}`;
      const isRemoved = namesIn(name).some((one) => writeName(one, this.catalog) === undefined);
      const target = model && !isRemoved ? this.findTarget(at, model, key) : undefined;
      this.note(at, name, () => {
        if (!target) throw new BrokenDependency();
        return { expression: target.expression, names: [{ start: 0, end: key.length, name: target.name }] };
      });
      (this.formulas.at(-1) as StepFormula).isTarget = true;
      const value = this.note(at, saved, (text) => {
        if (!target || !source) throw new BrokenDependency();
        return this.checkValue(text, source, target.expression.type);
      });
      if (!model || !source || !target || !value) return [];
      this.checkLiteral(at, model, target.field, value);
      const isOwn =
        value.node === "root" &&
        (value.root === "edited" || (value.root === "subject" && source === this.record));
      if (this.mayBeDeleted && isOwn && value.type.kind === "reference") this.report(at, "step_on_deleted");
      this.footprint.reads(value, source);
      return { key, field: target.field, value };
    });
  }

  /** A field, or a many-to-many from its other side. */
  private findTarget(
    path: string,
    model: Model,
    key: string,
  ): { field: Field; name: SavedName; expression: Expression } | undefined {
    const own = fieldByKey(model, key);
    const links = this.catalog.relationsOf(model).filter(({ link, field }) => link && field.settings.reverse);
    const field = own ?? links.find((relation) => relation.key === key)?.field;
    if (!field) {
      const known = model.fields.map((other) => other.key);
      return void this.report(path, "unknown_field", unknownName(key, known));
    }
    if (!canBeSet(model, field)) return void this.report(path, "step_field_fixed", { field: named(field) });
    const found = unlessBroken(() => Formulas.of(this.catalog).named(root("subject", model), key));
    return found && { field, ...found };
  }

  /** A many-to-many takes a set, one record or nothing. A reference also takes an id in quotes. */
  private checkValue(text: string, source: Target, type: ValueType): Checked {
    // The id stays text, so the save refuses it if its record is gone.
    if (type.kind === "reference" && isQuotedId(text, type)) return this.check(text, source);
    if (type.kind !== "set" || !type.model) return this.check(text, source, type);
    const checked = this.check(text, source);
    const found = checked.expression.type;
    const isAlike = modelsOf(found).some((model) => type.model && rootId(model) === rootId(type.model));
    if (isAlike || found.kind === "null") return checked;
    throw new FormulaError("formula_wrong_result", 0, {
      expected: `@${type.model.key}`,
      found: found.model?.key ?? found.kind,
    });
  }

  /** A value that is written out can be judged now. Options are, together with those in every other formula. */
  private checkLiteral(path: string, model: Model, field: Field, value: Expression): void {
    if (value.node !== "literal") return;
    const { formulas, settings } = field;
    const isPlain = !field.writes && !settings.options && settings.scale === undefined;
    if (value.value === null) {
      const isNeeded = field.required && !formulas.visibleWhen && !formulas.defaultFormula;
      if (isNeeded) this.report(path, "required", { field: named(field) });
    } else if (isPlain && ["text", "integer"].includes(value.type.kind)) {
      const input = value.type.kind === "integer" ? numberFrom(value.value) : value.value;
      try {
        // The planner also runs in the browser, which has no custom type's code.
        if (!field.customType) parseValue(withColumnLimits(model, field), input, this.catalog.timeZone);
      } catch (error) {
        if (!(error instanceof InvalidValue)) throw error;
        this.report(path, error.code, { field: named(field), ...error.params });
      }
    }
  }

  private check(text: string, { model }: Target, expected?: ValueType, more?: Partial<Scope>): Checked {
    const { created, inputs, record } = this;
    const scope: Scope = {
      subject: model,
      edited: record.model,
      allowsUser: true,
      allowsOld: true,
      allowsRandom: true,
      negatesEmpty: true,
      inputs,
      created: created ? variable(createdVariable(created), { kind: "reference", model: created }) : null,
      ...more,
    };
    const checked = checkFormula(text, Formulas.of(this.catalog), scope, expected);
    const oldParts = oldPartsOf(checked.expression);
    if (!oldParts) throw new FormulaError("step_old_whole", text.indexOf("$old"));
    this.oldParts.push(...oldParts);
    return checked;
  }

  private note(path: string, saved: SavedFormula, check: (text: string) => Checked): Expression | undefined {
    const formula = { path: `${this.index}.${path}`, saved };
    try {
      const result = check(writeFormula(saved, this.catalog));
      this.formulas.push({ ...formula, result });
      return result.expression;
    } catch (error) {
      if (!isFault(error)) throw error;
      this.formulas.push({ ...formula, result: error });
      return undefined;
    }
  }
}
