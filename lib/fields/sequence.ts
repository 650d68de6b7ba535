import { type FieldType, invalid, verbatim } from "./field-type";

export interface SequenceSettings {
  prefix?: string;
  start?: number;
  pad?: number;
  /** Records older than the field get no number. */
  skipExisting?: boolean;
}

/** Records store the number with its prefix, so changing the prefix does not affect existing numbers. */
export function sequenceValue(count: bigint, { prefix = "", pad = 0 }: SequenceSettings): string {
  return prefix + String(count).padStart(pad, "0");
}

/** The reverse of `sequenceValue`. Undefined if the field could never generate exactly this text. */
export function sequenceCount(text: string, settings: SequenceSettings): bigint | undefined {
  const digits = text.slice(settings.prefix?.length ?? 0);
  if (!/^0*\d{1,15}$/.test(digits)) return undefined;
  return sequenceValue(BigInt(digits), settings) === text ? BigInt(digits) : undefined;
}

export const sequence: FieldType<SequenceSettings, string> = {
  kind: "text",
  generated: true,
  autoFill: "counter",
  groupable: false,
  prose: "short",
  order: "trailingNumber",
  settings: {
    prefix: { kind: "text" },
    prefixFormula: { kind: "formula" },
    start: { kind: "integer", min: 0, max: Number.MAX_SAFE_INTEGER },
    pad: { kind: "integer", min: 0, max: 20 },
    when: { kind: "formula" },
    skipExisting: { kind: "flag" },
  },
  ...verbatim,
  parse: () => invalid("read_only"),
};
