import { z } from "zod";
import { canonicalTag } from "../../i18n/locale";

/** A tag such as `de-DE` that says how numbers and dates are written. */
export const localeSchema = z
  .string()
  .transform((tag) => canonicalTag(tag.replace("_", "-")) ?? "")
  .refine((tag) => tag !== "" && Intl.NumberFormat.supportedLocalesOf(tag).length > 0);
