import { foldLatin } from "../i18n/fold";
import { limits } from "../limits";
import { type FieldType, invalid } from "./field-type";
import { type TextSettings, textType } from "./text";

export interface SlugSettings extends TextSettings {
  /** The id of the field that an empty slug is made from. */
  from?: number;
}

export function slugify(text: string, maxLength: number = limits.lineLength): string {
  const words = foldLatin(text)
    .replace(/['’]/g, "")
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return [...(words ?? []).join("-")].slice(0, maxLength).join("").replace(/-$/, "");
}

const base = textType(
  limits.lineLength,
  (text) => /^[\p{L}\p{M}\p{N}_-]+$/u.test(text) || invalid("not_slug"),
);

export const slug: FieldType<SlugSettings, string> = {
  ...base,
  autoFill: "slug",
  groupable: false,
  settings: { from: { kind: "field" }, ...base.settings },
};
