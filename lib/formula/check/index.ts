import { limits } from "../../limits";
import { placesOf } from "../../i18n/numbers";
import { type Model, USER_MODEL_ID } from "../../models/definitions";
import { unknownName } from "../../models/nearest";
import type { TreeSide } from "../../models/relations";
import { quotable } from "../../problems";
import { aggregates, textsOf } from "../functions/aggregates";
import { anyOf, compare, isAmong } from "../functions/comparisons";
import {
  BOOLEAN,
  coerce,
  commonType,
  isTemporal,
  isTextLiteral,
  plainText,
  TEXT,
} from "../functions/conversions";
import { aggregateAmounts } from "../currency";
import { compareByDay, countDaysIn, mixesDaysAndMoments } from "../functions/days";
import { FormulaError } from "../error";
import { type Expression, literal, member, modelsOf, referenceTo, root, type ValueType } from "../expression";
import { functions } from "../functions";
import { genericFunctions, type Helpers, joinText } from "../functions/generic";
import type { Members, Named } from "./members";
import { NOT_TRUE, operators } from "../functions/operators";
import { parseFormula } from "../syntax/parse";
import { checkPattern } from "../syntax/patterns";
import { readableText } from "../functions/readable";
import { applySignature } from "../functions/signatures";
import { isSingleton, valueOfOnly } from "./singletons";
import type { Name, Span, Syntax } from "../syntax";
import { systemField, systemFieldNames } from "./system-fields";
import { relativesBy, treeSides } from "../functions/trees";

/** What a formula can see. */
export interface Scope {
  /** Several, for the choices of a reference to several models. */
  subject: Model | Model[];
  /** The model of `$record`, where that is not the subject. */
  edited?: Model;
  allowsUser: boolean;
  /** Whether it may use `$old`. */
  allowsOld?: boolean;
  /** Whether `not` of an empty value is true, so that a workflow's `not done` holds until someone has ticked it. */
  negatesEmpty?: boolean;
  /** Whether it may call `uuid()` and `cuid()`. */
  allowsRandom?: boolean;
  /** What `$value` stands for. */
  typed?: Expression;
  /** What `$input.KEY` stands for, by key. */
  inputs?: Map<string, Named>;
  /** What `$created` stands for. Null in steps that have not created a record yet. */
  created?: Expression | null;
  /** What `$user` stands for, where that is not whoever reads the result. */
  user?: Expression;
  /** Whether a text of a set's members, as in `contacts.email`, gives a list. */
  listsTexts?: boolean;
  /** In a filter: the zone that its reader is shown datetimes in */
  timeZone?: string;
}

export interface Checked {
  expression: Expression;
  /** The type that its result was converted to. */
  expected?: ValueType;
  /** Where the text names a field, a relation or a model. */
  names: (Span & Omit<Named, "expression">)[];
}

type Operator = Extract<Syntax, { node: "operator" }>;

export const functionNames = [
  ...Object.keys({ ...functions, ...genericFunctions, ...aggregates }),
  ...treeSides,
];

function own<Entry>(table: Record<string, Entry>, name: string): Entry | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

function describe(values: { type: ValueType }[]): string {
  return values
    .map(({ type }) =>
      type.kind === "set"
        ? `@${type.model?.key}`
        : modelsOf(type)
            .map(({ key }) => key)
            .join("/") || type.kind,
    )
    .join(", ");
}

class Checker {
  constructor(
    private readonly members: Members,
    private readonly scope: Scope,
    readonly names: Checked["names"] = [],
  ) {}

  check(syntax: Syntax): Expression {
    // `a + b + c…` leans left and is no nesting, so it is walked in a loop, which no length can overflow.
    const chain: Operator[] = [];
    let first = syntax;
    for (; first.node === "operator" && first.args[0]; first = first.args[0]) chain.push(first);
    const start = this.bounded(this.resolve(first), first);
    return chain.reduceRight(
      (left, operator) => this.bounded(this.operator(operator, left), operator),
      start,
    );
  }

  private bounded(expression: Expression, syntax: Syntax): Expression {
    if (expression.hops > limits.formulaHops) {
      throw new FormulaError("formula_too_many_hops", syntax.start, { max: limits.formulaHops });
    }
    if (expression.size > limits.formulaSize) {
      throw new FormulaError("formula_too_large", syntax.start, { max: limits.formulaSize });
    }
    return { ...expression, span: { start: syntax.start, end: syntax.end } };
  }

  convert(value: Expression, type: ValueType, position: number): Expression | undefined {
    const converted = coerce(value, type, this.members.catalog.timeZone);
    if (converted || !isTextLiteral(value) || !isTemporal(type)) return converted;
    throw new FormulaError("formula_not_iso", position, { found: quotable(value.value), kind: type.kind });
  }

  private resolve(syntax: Syntax): Expression {
    switch (syntax.node) {
      case "number":
        return this.number(syntax.digits, syntax.start);
      case "text":
        return literal(syntax.value, TEXT);
      case "boolean":
        return literal(String(syntax.value), BOOLEAN);
      case "null":
        return literal(null, { kind: "null" });
      case "name":
        return this.member(this.subject, syntax.name);
      case "member":
        if (this.scope.inputs && syntax.of.node === "variable" && syntax.of.name.text === "$input") {
          return this.input(this.scope.inputs, syntax.name);
        }
        return this.member(this.check(syntax.of), syntax.name);
      case "variable":
        return this.variable(syntax.name);
      case "all":
        return this.all(syntax.name);
      case "subset":
        return this.subset(this.set(syntax.of), syntax.condition);
      case "call":
        return this.call(syntax.name, syntax.args);
      case "operator":
        return this.check(syntax);
    }
  }

  private number(digits: string, position: number): Expression {
    if (digits.length > limits.decimalDigits) {
      throw new FormulaError("formula_long_number", position, { max: limits.decimalDigits });
    }
    return literal(
      digits,
      digits.includes(".") ? { kind: "decimal", scale: placesOf(digits) } : { kind: "integer" },
    );
  }

  private get subject(): Expression {
    return {
      node: "root",
      root: "subject",
      type: referenceTo([this.scope.subject].flat()),
      size: 0,
      hops: 0,
    };
  }

  /** A checker to which bare names are those of a set's members. */
  private inside({ type }: Expression): Checker {
    const { subject, edited = [subject].flat()[0] } = this.scope;
    return new Checker(
      this.members,
      { ...this.scope, subject: modelsOf(type), edited, typed: undefined },
      this.names,
    );
  }

  private variable({ text, start }: Name): Expression {
    const { edited, allowsUser, typed, inputs, created } = this.scope;
    if (text === "$record") return edited ? root("edited", edited) : this.subject;
    if (text === "$value" && typed) return typed;
    if (text === "$old") return this.old(start);
    if (text === "$created" && created) return created;
    if (text === "$created" && created === null) throw new FormulaError("formula_nothing_created", start);
    if (text === "$input" && inputs) throw new FormulaError("formula_whole_input", start);
    if (text !== "$user") {
      throw new FormulaError("formula_unknown_name", start, unknownName(text, ["$record", "$user"]));
    }
    if (!allowsUser) throw new FormulaError("formula_user_not_allowed", start);
    return this.scope.user ?? root("user", this.members.catalog.modelById(USER_MODEL_ID));
  }

  private old(position: number): Expression {
    const { allowsOld, subject, edited = [subject].flat()[0] } = this.scope;
    if (!allowsOld || !edited) throw new FormulaError("formula_old_not_allowed", position);
    return root("old", edited);
  }

  private input(inputs: Map<string, Named>, { text, start, end }: Name): Expression {
    const found = inputs.get(text);
    if (!found) throw new FormulaError("formula_unknown_input", start, unknownName(text, [...inputs.keys()]));
    this.names.push({ start, end, name: found.name });
    return found.expression;
  }

  private all({ text, start, end }: Name): Expression {
    const { models } = this.members;
    const model = models.find(({ key }) => `@${key}` === text);
    if (!model) {
      throw new FormulaError(
        "formula_unknown_name",
        start,
        unknownName(
          text,
          models.map(({ key }) => `@${key}`),
        ),
      );
    }
    this.names.push({ start, end, name: { model: model.id } });
    return { node: "all", type: { kind: "set", model }, size: 1, hops: 0 };
  }

  private set(syntax: Syntax): Expression {
    const set = this.check(syntax);
    if (set.type.kind !== "set") {
      throw new FormulaError("formula_not_set", syntax.start, { found: describe([set]) });
    }
    return set;
  }

  private subset(of: Expression, syntax: Syntax): Expression {
    const condition = this.inside(of).check(syntax);
    const body = this.convert(condition, BOOLEAN, syntax.start);
    if (!body) {
      throw new FormulaError("formula_wrong_result", syntax.start, {
        expected: "boolean",
        found: describe([condition]),
      });
    }
    return member({ node: "subset", of, body }, of.type);
  }

  private member(of: Expression, name: Name): Expression {
    const { text, start, end } = name;
    if (of.type.kind === "set") return this.throughSet(of, name);
    if (of.type.kind !== "reference") {
      throw new FormulaError("formula_not_reference", start, { name: quotable(text) });
    }
    const found = this.members.named(of, text);
    if (found) this.names.push({ start, end, name: found.name, namesakes: found.namesakes });
    const expression = found?.expression ?? systemField(this.members, of, text);
    if (expression) return expression;
    const known = this.members.keysOf(of);
    if (known.includes(text)) throw new FormulaError("formula_not_shared", start, { name: text });
    throw new FormulaError("formula_unknown_name", start, unknownName(text, [...known, ...systemFieldNames]));
  }

  /** `books.readers`: the records that a relation or a reference leads to from any member. */
  private throughSet(of: Expression, name: Name): Expression {
    const inner = this.inside(of);
    const step = inner.member(inner.subject, name);
    const { kind, model } = step.type;
    if (step.node === "related" && step.of.node === "root") {
      return member({ node: "related", of, relation: step.relation }, step.type);
    }
    if (kind === "reference" && model) {
      return member({ node: "reached", of, body: step }, { kind: "set", model });
    }
    if (isSingleton(of) && kind !== "set") return valueOfOnly(of, inner.subject, step);
    if (kind === "text" && this.scope.listsTexts) return textsOf(of, step);
    throw new FormulaError("formula_set_member", name.start, { name: name.text });
  }

  private aggregate(name: Name, [first, ...rest]: Syntax[]): Expression {
    const set = first && this.set(first);
    const args = set ? rest.map((arg) => this.inside(set).check(arg)) : [];
    const found =
      args.every(({ type }) => type.kind !== "set") &&
      own(aggregates, name.text)?.(args, (value) => readableText(this.members, value));
    if (set && found) return aggregateAmounts(this.members, name.text, set, found);
    throw new FormulaError("formula_bad_arguments", name.start, {
      name: name.text,
      found: describe(set ? [set, ...args] : []),
    });
  }

  private relatives(side: TreeSide, [parent, ...extra]: Syntax[], position: number): Expression {
    const set = parent && extra.length === 0 && relativesBy(this.members.catalog, side, this.check(parent));
    if (!set) throw new FormulaError("formula_not_tree", position, { name: side });
    return set;
  }

  private call(name: Name, written: Syntax[]): Expression {
    const side = treeSides.find((known) => known === name.text);
    if (side) return this.relatives(side, written, name.start);
    if (own(aggregates, name.text)) return this.aggregate(name, written);
    const generic = own(genericFunctions, name.text);
    const signatures = own(functions, name.text);
    if (!generic && !signatures) {
      throw new FormulaError("formula_unknown_function", name.start, unknownName(name.text, functionNames));
    }
    if (signatures?.some(({ isRandom }) => isRandom) && !this.scope.allowsRandom) {
      throw new FormulaError("formula_random_not_allowed", name.start, { name: `${name.text}()` });
    }
    const args = written.map((arg) => this.check(arg));
    if (name.text === "matches" && written[1]?.node === "text") {
      checkPattern(written[1].value, written[1].start);
    }
    const withoutIds = args.map((arg) => (arg.type.kind === "id" ? plainText(arg) : arg));
    const result = generic?.(args, this.helpers(name, args)) ?? applySignature(signatures ?? [], withoutIds);
    if (result) return result;
    throw new FormulaError("formula_bad_arguments", name.start, { name: name.text, found: describe(args) });
  }

  private operator({ name, args: written }: Operator, left: Expression): Expression {
    const args = [left, ...written.slice(1).map((arg) => this.check(arg))];
    return this.operate(name, args) ?? this.mismatch(name, args);
  }

  private operate(name: Name, args: Expression[]): Expression | undefined {
    const signatures = name.text === "not" && this.scope.negatesEmpty ? NOT_TRUE : own(operators, name.text);
    if (signatures) return applySignature(signatures, args);
    if (name.text === "&") return joinText(args, this.helpers(name, args));
    const test = this.comparison(name, args);
    if (test && this.scope.timeZone) countDaysIn(this.scope.timeZone, test);
    return test;
  }

  private comparison(name: Name, args: Expression[]): Expression | undefined {
    const { unify } = this.helpers(name, args);
    const { timeZone = this.members.catalog.timeZone } = this.scope;
    const exactly = (sign: string, left: Expression, right: Expression): Expression =>
      compare(sign, left, right, unify) ?? this.mismatch(name, args);
    const test = (sign: string, left: Expression, right: Expression): Expression =>
      compareByDay(sign, [left, right], timeZone, exactly) ?? exactly(sign, left, right);
    const [left, ...rest] = args;
    if (!left) return undefined;
    if (name.text !== "in") return rest[0] && test(name.text, left, rest[0]);
    return mixesDaysAndMoments(args)
      ? anyOf(rest.map((right) => test("=", left, right)))
      : isAmong(left, rest, unify);
  }

  private helpers(name: Name, args: Expression[]): Helpers {
    return {
      toText: (value) => this.members.toText(value),
      toReadable: (value) => readableText(this.members, value),
      unify: (values) => {
        const type = commonType(values);
        return values.map((value) => this.convert(value, type, name.start) ?? this.mismatch(name, args));
      },
    };
  }

  private mismatch(name: Name, args: Expression[]): never {
    throw new FormulaError("formula_type_mismatch", name.start, {
      name: name.text,
      found: quotable(describe(args)),
    });
  }
}

/** Parses and type-checks a formula, converting its result to `expected` if given. Throws `FormulaError`. */
export function checkFormula(text: string, members: Members, scope: Scope, expected?: ValueType): Checked {
  const checker = new Checker(members, scope);
  const found = checker.check(parseFormula(text));
  const expression = expected ? checker.convert(found, expected, 0) : found;
  if (expression) return { expression, expected, names: checker.names };
  const params = { expected: describe([{ type: expected ?? found.type }]), found: describe([found]) };
  throw new FormulaError("formula_wrong_result", 0, params);
}

export function checkFilter(members: Members, model: Model, text: string, timeZone?: string): Expression {
  return checkFormula(text, members, { subject: model, allowsUser: true, timeZone }, BOOLEAN).expression;
}
