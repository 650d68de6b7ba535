import { z } from "zod";
import { type FieldTypeName, fieldTypeNames, isFieldType } from "../../fields";
import { optionColors } from "../../fields/choice";
import { plainDecimal } from "../../fields/decimal";
import { InvalidValue, type Setting } from "../../fields/field-type";
import { ACCEPT_PATTERN, acceptedPatterns } from "../../fields/file";
import { isStorable } from "../../fields/text";
import { canonicalTag } from "../../i18n/locale";
import { isPlainObject } from "../../json";
import { limits } from "../../limits";
import { ruleTypes } from "../../models/definitions";
import { isKey } from "../../models/keys";
import { unknownName } from "../../models/nearest";
import { actions } from "../../models/roles";
import { chartTypes, comparisons, periods } from "../../models/views";
import { type MessageParams, type Problem, type ProblemCode, quotable } from "../../problems";
import { codeOutline } from "../../site-code";

// The designer loads this too. Zod tries `eval` when it makes an object's schema, which the page's policy forbids.
if (typeof window !== "undefined") z.config({ jitless: true });

/** What each property of a blueprint may hold, and what to say when it holds something else. */
export interface Property<Value = unknown> {
  schema: z.ZodType<Value>;
  code: ProblemCode;
  params?: MessageParams;
}

/** The valid properties that were given. Null stands for "clear it". */
export type Given<Properties> = {
  [Name in keyof Properties]?: Properties[Name] extends Property<infer Value> ? Value | null : never;
};

function property<Value>(
  schema: z.ZodType<Value>,
  code: ProblemCode,
  params?: MessageParams,
): Property<Value> {
  return { schema, code, params };
}

export function oneOf<Value extends string>(values: readonly Value[]): Property<Value> {
  return property(z.enum(values), "expected_one_of", { values: values.join(", ") });
}

export function someOf<Value extends string>(values: readonly Value[]): Property<Value[]> {
  return property(z.array(z.enum(values)), "expected_some_of", { values: values.join(", ") });
}

const words = z.string().max(limits.labelLength).refine(isStorable);
export const languageTag = z
  .string()
  .refine((tag) => /^[a-z]{2,3}(-|$)/i.test(tag) && canonicalTag(tag) !== undefined);

const decimalText = z.unknown().transform((input, context) => {
  try {
    return plainDecimal(input);
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    context.addIssue({ code: "custom" });
    return z.NEVER;
  }
});

const fileTypes = z
  .union([words, z.array(words).max(100)])
  .refine((accept) => acceptedPatterns({ accept }).every((pattern) => ACCEPT_PATTERN.test(pattern)));

const keyGenerations = z.record(z.string(), z.int().min(1));
const keyHistory = z.strictObject({
  key: words,
  formerKeys: z.array(words).optional(),
  keyGenerations: keyGenerations.optional(),
});
const fieldMove = z.strictObject({
  number: z.int().min(1),
  from: keyHistory,
  parent: keyHistory.optional(),
  to: words,
  options: z.array(z.strictObject({ from: keyHistory, to: words })).optional(),
});

export const expects = {
  moves: property(z.array(fieldMove), "expected_moves"),
  anything: property(z.unknown(), "expected_object"),
  flag: property(z.boolean(), "expected_flag"),
  list: property(z.array(z.unknown()), "expected_list"),
  object: property(z.custom<Record<string, unknown>>(isPlainObject), "expected_object"),
  key: property(z.string().refine(isKey), "expected_key", { max: limits.keyLength }),
  keys: property(z.array(z.string()), "expected_keys"),
  keyOrKeys: property(z.union([z.string(), z.array(z.string())]), "expected_keys"),
  string: property(z.string(), "expected_string"),
  // Options also stand for codes that come from elsewhere, such as `US` and `PG-13`.
  optionKey: property(
    z
      .string()
      .min(1)
      .max(limits.keyLength)
      .regex(/^\P{Cc}+$/u)
      .refine(isStorable),
    "expected_option_key",
    { max: limits.keyLength },
  ),
  text: property(z.union([words, z.record(languageTag, words.nullable())]), "expected_text", {
    max: limits.labelLength,
  }),
  color: property(z.string().regex(/^(#([\da-f]{3}){1,2}|[a-z]{3,20})$/i), "expected_color", {
    values: optionColors.join(", "),
  }),
  modelColor: property(z.enum(optionColors).or(z.string().regex(/^#([\da-f]{3}){1,2}$/i)), "expected_color", {
    values: optionColors.join(", "),
  }),
  type: property(z.custom<FieldTypeName>(isFieldType), "expected_one_of", {
    values: () => [...fieldTypeNames(), ...codeOutline().types.map(({ key }) => key)].join(", "),
  }),
  ruleType: oneOf(ruleTypes),
  chartType: oneOf(chartTypes),
  comparison: oneOf(comparisons),
  period: oneOf(periods),
  search: property(words.max(limits.searchLength), "expected_short_text", { max: limits.searchLength }),
  sort: property(
    z.union([z.string(), z.array(z.string()).transform((keys) => keys.join(","))]),
    "expected_string",
  ),
  actions: someOf(actions),
};

/** What an entry of any keyed list may have besides its key. */
export function entryProperties(key: Property<string>): {
  renamedFrom: Property<string>;
  remove: Property<boolean>;
  formerKeys: Property<string[]>;
  keyGenerations: Property<Record<string, number>>;
} {
  return {
    renamedFrom: key,
    remove: expects.flag,
    formerKeys: property(z.array(key.schema), "expected_keys"),
    keyGenerations: property(keyGenerations, "expected_generations"),
  };
}

export function settingProperty(setting: Setting): Property {
  switch (setting.kind) {
    case "integer":
      return property(z.int().min(setting.min).max(setting.max), "expected_integer", {
        min: setting.min,
        max: setting.max,
      });
    case "oneOf":
      return oneOf(setting.values);
    case "decimal":
      return property(decimalText, "expected_decimal");
    case "text":
      return property(words.max(limits.keyLength), "expected_short_text", { max: limits.keyLength });
    case "currency":
      return property(z.string().regex(/^[A-Z]{3}$/), "expected_currency");
    case "fileTypes":
      return property(fileTypes, "expected_file_types");
    case "flag":
      return expects.flag;
    case "key":
      return expects.key;
    case "options":
      return expects.list;
    case "models":
      return property(z.union([z.string(), z.array(z.string()).min(1)]), "expected_string");
    case "targetFields":
      return expects.keys;
    case "writes":
      return property(z.record(z.string(), z.string().nullable()), "expected_writes");
    case "model":
    case "field":
    case "formula":
      return expects.string;
  }
}

/** Checks each property on its own, so that one mistake does not hide the next. */
export function readProperties<Properties extends Record<string, Property>>(
  input: Record<string, unknown>,
  properties: Properties,
  path: string,
  problems: Problem[],
): Given<Properties> {
  const given: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(input)) {
    const at = [path, quotable(name)].filter(Boolean).join(".");
    const expected = Object.hasOwn(properties, name) ? properties[name] : undefined;
    const result = value === null ? { success: true, data: null } : expected?.schema.safeParse(value);
    if (value === undefined) continue;
    if (!expected) {
      problems.push({
        path: at,
        code: "unknown_property",
        params: unknownName(name, Object.keys(properties)),
      });
    } else if (result?.success) given[name] = result.data;
    else problems.push({ path: at, code: expected.code, params: { name, ...expected.params } });
  }
  return given as Given<Properties>;
}
