import { SquareFunction } from "lucide-react";
import type { FieldTypeName } from "@/lib/fields";
import { boolean } from "./boolean";
import { date, datetime, time } from "./calendar";
import { choice, multiChoice } from "./choice";
import { email } from "./email";
import type { FieldUi } from "./field-ui";
import { file } from "./file";
import { json } from "./json";
import { markdown } from "./markdown";
import { decimal, duration, integer } from "./number";
import { reference, references } from "./reference";
import { longText, sequence, slug, text } from "./text";
import { textList } from "./text-list";
import { url } from "./url";

const registry = {
  text,
  longText,
  markdown,
  integer,
  decimal,
  boolean,
  choice,
  multiChoice,
  reference,
  references,
  file,
  date,
  time,
  datetime,
  duration,
  email,
  url,
  slug,
  textList,
  sequence,
  json,
  // Only the icon is used. A computed value is shown by the type of the formula's result.
  computed: { ...text, icon: SquareFunction },
} satisfies Record<FieldTypeName, unknown>;

/** Each entry is only ever given the values and drafts of its own type. */
export const fieldUi = registry as Record<FieldTypeName, FieldUi<unknown, unknown>>;
