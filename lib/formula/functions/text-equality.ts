import { fieldTypes } from "../../fields";
import type { TextForm } from "../../fields/field-type";
import { comparableText, storedText } from "../../fields/text";
import { apply, type Expression } from "../expression";

/** `=`, `!=` and `in` find text that is the same, also where it was stored untrimmed or decomposed. */

type Literal = Extract<Expression, { node: "literal" }>;

const LOOSEST_FIRST: TextForm[] = ["email", "line", "text"];

const isLiteral = (value: Expression): value is Literal => value.node === "literal";

/** Undefined for what is compared just as it is, such as a number or a choice. */
function formOf(value: Expression): TextForm | undefined {
  const { kind, source } = value.type;
  if (kind !== "text" || (value.node === "inline" && value.subtypeOf)) return undefined;
  return source ? fieldTypes[source.type].textForm : "text";
}

const comparable = (operand: string, form: TextForm): string => `fieldhouse.comparable_${form}(${operand})`;

/** What an index must hold to serve `=` on the value. */
export function comparedValue(value: Expression, form = formOf(value)): Expression {
  return form ? apply({ sql: comparable("$1", form), keys: "picks" }, [value], value.type) : value;
}

function respelled(text: Literal, spellings: (text: string) => string[]): Literal[] {
  const values = text.value === null ? [null] : [...new Set(spellings(text.value))];
  return values.map((value) => (value === text.value ? text : { ...text, value }));
}

/** What to make of the first operand, to find it among the rest. It stays bare, so that its field can be told. */
export function amongTest(operands: Expression[]): { compared: string; operands: Expression[] } {
  const [tested, ...candidates] = operands;
  const forms = operands.filter((operand) => !isLiteral(operand)).map(formOf);
  const form = forms.includes(undefined) ? undefined : LOOSEST_FIRST.find((one) => forms.includes(one));
  if (!tested || !form) return { compared: "$1", operands };
  // Nothing but spaces has no comparable form, and an earlier release may have stored it.
  if (operands.some((operand) => isLiteral(operand) && operand.value?.trim() === "")) {
    return { compared: "$1", operands };
  }

  // An adopted table's indexes hold the bare column, so that is asked for each spelling.
  if (form !== "email" && tested.type.source?.columns && candidates.every(isLiteral)) {
    const spellings = (text: string): string[] =>
      [text, storedText(text, form)].flatMap((one) => [one, one.normalize("NFC"), one.normalize("NFD")]);
    return {
      compared: "$1",
      operands: [tested, ...candidates.flatMap((candidate) => respelled(candidate, spellings))],
    };
  }
  const compared = candidates.flatMap((candidate) =>
    isLiteral(candidate)
      ? respelled(candidate, (text) => [comparableText(text, form)])
      : comparedValue(candidate, form),
  );
  return { compared: comparable("$1", form), operands: [tested, ...compared] };
}
