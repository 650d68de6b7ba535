import { apply, type Expression, type Kind, type SqlFunction, type ValueType } from "../expression";

/** `number` takes an integer or a decimal. */
export type Parameter = Kind | "number";

export interface Signature extends SqlFunction {
  args: Parameter[];
  result: Kind | ((...args: Expression[]) => ValueType);
}

export function isNumber({ kind }: ValueType): boolean {
  return kind === "integer" || kind === "decimal";
}

function accepts(parameter: Parameter, { type }: Expression): boolean {
  return type.kind === "null" || (parameter === "number" ? isNumber(type) : parameter === type.kind);
}

/** Applies the first signature that the arguments fit. */
export function applySignature(signatures: Signature[], given: Expression[]): Expression | undefined {
  const signature = signatures.find(
    ({ args }) =>
      args.length === given.length && given.every((arg, index) => accepts(args[index] ?? "null", arg)),
  );
  if (!signature) return undefined;
  const args = given.map((arg, index): Expression => {
    const parameter = signature.args[index] ?? "null";
    return arg.type.kind === "null"
      ? { ...arg, type: { kind: parameter === "number" ? "integer" : parameter } }
      : arg;
  });
  const { result } = signature;
  return apply(signature, args, typeof result === "string" ? { kind: result } : result(...args));
}

/** The type of a number made from others: whole if they all are, with the places that `combine` gives. */
export function numberFrom(args: Expression[], combine: (...scales: number[]) => number): ValueType {
  if (args.every(({ type }) => type.kind === "integer")) return { kind: "integer" };
  const scale = combine(...args.map(({ type }) => (type.kind === "integer" ? 0 : (type.scale ?? NaN))));
  return { kind: "decimal", scale: scale <= 100 ? scale : undefined };
}
