import type { Locale } from "../i18n/locale";
import { isPlainObject } from "../json";
import { limits } from "../limits";
import { type Problem, quotable } from "../problems";
import { type FieldType, invalid } from "./field-type";

export interface FileSettings {
  /** Media types, families such as `image/*` and endings such as `.pdf`: in a list, or with commas between them. */
  accept?: string | string[];
  maxBytes?: number;
  multiple?: boolean;
}

export interface FileFacts {
  id: string;
  name: string;
  size: number;
  type: string;
}

export interface FileValue extends FileFacts {
  url: string;
}

export const FILE_ID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

export const ACCEPT_PATTERN = /^(\.[\w.+-]{1,30}|[\w.+-]{1,100}\/([\w.+-]{1,100}|\*)|\*\/\*)$/;

export function fileValue({ id, name, size, type }: FileFacts): FileValue {
  return { id, name, size, type, url: `/api/v1/files/${id}` };
}

export function acceptedPatterns({ accept = [] }: FileSettings): string[] {
  return [accept]
    .flat()
    .flatMap((patterns) => patterns.toLowerCase().split(/[\s,]+/))
    .filter(Boolean);
}

function matches({ name, type }: Pick<FileFacts, "name" | "type">, pattern: string): boolean {
  if (pattern.startsWith(".")) return name.toLowerCase().endsWith(pattern);
  return (
    pattern === "*/*" || (pattern.endsWith("/*") ? type.startsWith(pattern.slice(0, -1)) : type === pattern)
  );
}

const SIZE_UNITS = ["byte", "kilobyte", "megabyte", "gigabyte"];

export function formatSize(bytes: number, { tag }: Locale): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), SIZE_UNITS.length - 1);
  return new Intl.NumberFormat(tag, {
    style: "unit",
    unit: SIZE_UNITS[power],
    unitDisplay: power === 0 ? "long" : "short",
    maximumFractionDigits: 1,
  }).format(bytes / 1000 ** power);
}

/** Why a field does not take a file, if it does not. */
export function fileProblem(
  facts: Omit<FileFacts, "id">,
  settings: FileSettings,
): Pick<Problem, "code" | "params"> | undefined {
  const [patterns, name, { maxBytes = Infinity }] = [
    acceptedPatterns(settings),
    quotable(facts.name),
    settings,
  ];
  if (patterns.length > 0 && !patterns.some((pattern) => matches(facts, pattern))) {
    return { code: "file_not_accepted", params: { name, accept: patterns.join(", ") } };
  }
  if (facts.size <= maxBytes) return undefined;
  return { code: "file_too_large", params: { name, max: (locale) => formatSize(maxBytes, locale) } };
}

type FileOrId = string | FileValue;

const idOf = (item: FileOrId): string => (typeof item === "string" ? item : item.id);

/** Accepts a file field's value in either form: objects as it is read, or ids as it is written. */
export function fileIds(value: unknown): string[] {
  return [(value ?? []) as FileOrId | FileOrId[]].flat().map(idOf);
}

export function fileNames(value: unknown): string {
  return [value as FileOrId | FileOrId[]]
    .flat()
    .map((item) => (typeof item === "string" ? item : item.name))
    .join(", ");
}

/** Even one file is stored as a list of ids, so that `multiple` can be switched on with no record rewritten. */
export const file: FieldType<FileSettings, FileOrId | FileOrId[]> = {
  kind: "file",
  settings: {
    accept: { kind: "fileTypes" },
    maxBytes: { kind: "integer", min: 1, max: Number.MAX_SAFE_INTEGER },
    multiple: { kind: "flag", bound: "upper" },
  },

  parse(input, { multiple }) {
    const given = [input].flat().map((item) => (isPlainObject(item) ? item.id : item));
    if (!given.every((id) => typeof id === "string")) invalid("not_file");
    const ids = [...new Set(given)].filter(Boolean);
    if (!ids.every((id) => FILE_ID.test(id))) invalid("no_such_file");
    const max = multiple ? limits.filesPerField : 1;
    if (ids.length > max) invalid("too_many_files", { max });
    return ids.length > 0 ? ids : null;
  },

  format: fileNames,
  toText: (value) => fileIds(value).join(", "),
  fromText: (text) => text.split(",").map((id) => id.trim()),
};
