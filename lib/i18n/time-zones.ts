import { cachedByArguments } from "./intl";

/**
 * Node and Chromium give these zones their old names, which many PostgreSQL servers no longer have. PostgreSQL reads
 * the last four as abbreviations, which have no summer time.
 */
const RENAMED = new Map([
  ["Africa/Asmera", "Africa/Asmara"],
  ["America/Buenos_Aires", "America/Argentina/Buenos_Aires"],
  ["America/Catamarca", "America/Argentina/Catamarca"],
  ["America/Coral_Harbour", "America/Atikokan"],
  ["America/Cordoba", "America/Argentina/Cordoba"],
  ["America/Godthab", "America/Nuuk"],
  ["America/Indianapolis", "America/Indiana/Indianapolis"],
  ["America/Jujuy", "America/Argentina/Jujuy"],
  ["America/Louisville", "America/Kentucky/Louisville"],
  ["America/Mendoza", "America/Argentina/Mendoza"],
  ["Asia/Calcutta", "Asia/Kolkata"],
  ["Asia/Katmandu", "Asia/Kathmandu"],
  ["Asia/Rangoon", "Asia/Yangon"],
  ["Asia/Saigon", "Asia/Ho_Chi_Minh"],
  ["Atlantic/Faeroe", "Atlantic/Faroe"],
  ["Europe/Kiev", "Europe/Kyiv"],
  ["Pacific/Enderbury", "Pacific/Kanton"],
  ["Pacific/Ponape", "Pacific/Pohnpei"],
  ["Pacific/Truk", "Pacific/Chuuk"],
  ["CET", "Europe/Brussels"],
  ["EET", "Europe/Athens"],
  ["MET", "Europe/Brussels"],
  ["WET", "Europe/Lisbon"],
]);

/** Such as `+02:00` or `UTC+2`. An offset has no summer time, and PostgreSQL reads its sign the other way. */
export function isOffset(text: string): boolean {
  return /^(UTC|GMT)? ?[+−-]\d/i.test(text);
}

/** The names of a zone, today's first: `Europe/Kyiv`, `Europe/Kiev`. None for an offset, or what is no zone. */
export const timeZoneSpellings = cachedByArguments((text: string): string[] => {
  try {
    const { timeZone } = new Intl.DateTimeFormat("en", { timeZone: text }).resolvedOptions();
    return isOffset(timeZone) ? [] : [...new Set([RENAMED.get(timeZone) ?? timeZone, timeZone])];
  } catch {
    return [];
  }
});

/** The zones to choose from, by today's names. */
export function timeZoneNames(): string[] {
  const names = Intl.supportedValuesOf("timeZone").map((name) => RENAMED.get(name) ?? name);
  return [...new Set(["UTC", ...names.sort()])];
}
