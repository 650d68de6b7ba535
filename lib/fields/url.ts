import { limits } from "../limits";
import { type FieldType, invalid } from "./field-type";
import { type TextSettings, textType } from "./text";

/** Only HTTP and HTTPS addresses become links, so that a value cannot run a script. */
export function isWebAddress(text: string): boolean {
  return /^https?:\/\/\S+$/i.test(text) && URL.canParse(text);
}

export const url: FieldType<TextSettings, string> = {
  ...textType(limits.lineLength, (text) => isWebAddress(text) || invalid("not_url")),
  groupable: false,
  fromText(text) {
    const typed = text.trim();
    return /^[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)+([/?#]|$)/u.test(typed) ? `https://${typed}` : typed;
  },
};
