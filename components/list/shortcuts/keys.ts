type KeyPress = Pick<KeyboardEvent, "key" | "code" | "shiftKey">;

const SIGNS: Record<string, string> = { "؟": "?", " ": "Space", Backspace: "Delete" };

/** A key as `aria-keyshortcuts` names it. A layout without Latin letters, such as Arabic, goes by the key's place. */
export function keyName({ key, code, shiftKey }: KeyPress): string {
  if (Object.hasOwn(SIGNS, key)) return SIGNS[key] ?? key;
  if (key.length > 1) return key;
  if (/[!-~]/.test(key)) return key.toUpperCase();
  return code === "Slash" ? (shiftKey ? "?" : "/") : code.replace(/^Key/, "");
}

const STORAGE_KEY = "fieldhouse.singleKeys";

/** Those who dictate, or whose hands slip, can turn off the shortcuts that work from anywhere on the page. */
export function areSingleKeysOn(): boolean {
  return localStorage.getItem(STORAGE_KEY) !== "off";
}

export function setSingleKeys(areOn: boolean): void {
  if (areOn) localStorage.removeItem(STORAGE_KEY);
  else localStorage.setItem(STORAGE_KEY, "off");
}
