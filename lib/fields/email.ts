import { limits } from "../limits";
import { type FieldType, invalid } from "./field-type";
import { type TextSettings, textType } from "./text";

// Letters of any script are allowed: stanisław@wp.pl is an address.
const ADDRESS = /^[^\s@<>(),;:"]+@(?:[\p{L}\p{M}\p{N}-]+\.)+[\p{L}\p{M}\p{N}-]{2,}$/u;

export const email: FieldType<TextSettings, string> = {
  ...textType(limits.lineLength, (text) => ADDRESS.test(text) || invalid("not_email")),
  textForm: "email",
  groupable: false,
};
