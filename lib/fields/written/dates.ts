import { foldedName } from "../../i18n/fold";
import { isDay } from "../date";
import { fullTime } from "../time";
import { isoDay, timeOfDayFromText } from "../../i18n/dates";

/** Parses dates in users' files, where the order of day and month is not known in advance. */

export type DateOrder = "dayFirst" | "monthFirst";

export interface WrittenDate {
  /** The ISO date under each order that gives a valid one. */
  readings: Partial<Record<DateOrder, string>>;
  /** What follows the day in ISO 8601, such as `T17:15:00+01:00`. */
  time?: string;
  /** It could also be a version or section number, such as `1.2.10`. */
  mayBeVersion?: boolean;
  /** Its year has two digits. */
  hasShortYear?: boolean;
}

const LANGUAGES = [
  "en",
  "en-GB",
  "pl",
  "de",
  "de-AT",
  "es",
  "fr",
  "it",
  "pt",
  "nl",
  "sv",
  "da",
  "ro",
  "tr",
  "ru",
  "uk",
  "ar",
];

let known: { months: Map<string, number>; weekdays: Set<string> } | undefined;

function namesOf(part: "month" | "weekday", moment: number): string[] {
  // Slavic month names are inflected when they follow a day.
  const styles = (["long", "short"] as const).flatMap((length) => [
    { [part]: length },
    { [part]: length, day: "numeric" as const },
  ]);
  return LANGUAGES.flatMap((language) =>
    styles.flatMap((style) =>
      new Intl.DateTimeFormat(language, { ...style, timeZone: "UTC" })
        .formatToParts(moment)
        .flatMap(({ type, value }) => (type === part && !/\d/.test(value) ? foldedName(value) : [])),
    ),
  );
}

function calendarWords(): NonNullable<typeof known> {
  const count = (length: number): number[] => Array.from({ length }, (_, index) => index);
  return (known ??= {
    months: new Map([
      ["mrz", 3],
      ...count(12).flatMap((month) =>
        namesOf("month", Date.UTC(2026, month, 15)).map((name): [string, number] => [name, month + 1]),
      ),
    ]),
    weekdays: new Set(count(7).flatMap((day) => namesOf("weekday", Date.UTC(2026, 0, day + 1)))),
  });
}

function dayOf(year = "", month: string | number = "", day = ""): string | undefined {
  const text = isoDay(year, String(month), day);
  return isDay(text) ? text : undefined;
}

function inEitherOrder(day: string | undefined, hasShortYear = false): WrittenDate | undefined {
  return day ? { readings: { dayFirst: day, monthFirst: day }, hasShortYear } : undefined;
}

function withNamedMonth(text: string): WrittenDate | undefined {
  const { months, weekdays } = calendarWords();
  const numbers = text.match(/\d+/g) ?? [];
  const words = (
    text.replace(/(?<=\d)(st|nd|rd|th|er|º)(?!\p{L})/giu, "").match(/[\p{L}\p{M}]+/gu) ?? []
  ).map(foldedName);
  // Take the last word that could be a month, since `mar` is also a weekday.
  const name = words.findLast((word) => months.has(word));
  const isFiller = (word: string): boolean =>
    word === name || weekdays.has(word) || ["de", "of", "r", "г", "den", "feira"].includes(word);
  if (!name || numbers.length !== 2 || !words.every(isFiller)) return undefined;
  const [day, year] = numbers[0]?.length === 4 ? numbers.toReversed() : numbers;
  return inEitherOrder(dayOf(year, months.get(name), day), year?.length === 2);
}

function readDay(text: string): WrittenDate | undefined {
  const [match, first = "", separator, second = "", third = ""] =
    /^(\d{1,4})([./-]) ?(\d{1,2})\2 ?(\d{1,4})\.?(?: ?r\.)?$/.exec(text) ?? [];
  if (match && first.length < 4) {
    const readings = { dayFirst: dayOf(third, second, first), monthFirst: dayOf(third, first, second) };
    const mayBeVersion = third.length === 2 && separator === "." && first.length + second.length < 4;
    return readings.dayFirst || readings.monthFirst
      ? { readings, mayBeVersion, hasShortYear: third.length === 2 }
      : undefined;
  }
  return match ? inEitherOrder(dayOf(first, second, third)) : withNamedMonth(text);
}

/** A time of day, which must have its minutes or an `am` or `pm`. */
export function readTime(text: string): string | undefined {
  return /:|[ap]\.?m\.?$/i.test(text)
    ? fullTime(timeOfDayFromText(text.replace(/(?<=:\d\d),/, ".")) ?? "")
    : undefined;
}

const WITH_TIME =
  /^(.+?)(?:T|,? (?:at )?)(\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]\.?m\.?)?) ?([A-Z]{1,4})? ?([+-]\d\d?(?::?\d\d)?)?(?: \([^()]+\))?$/i;

/** In hours. Names that several zones share, such as CST and IST, are not here. */
const ZONES = new Map(
  Object.entries({
    Z: 0,
    UTC: 0,
    GMT: 0,
    WET: 0,
    WEST: 1,
    CET: 1,
    CEST: 2,
    MEZ: 1,
    MESZ: 2,
    EET: 2,
    EEST: 3,
    JST: 9,
    EST: -5,
    EDT: -4,
    MST: -7,
    MDT: -6,
    PST: -8,
    PDT: -7,
  }),
);

/** `+01:00` for `GMT+1` or `CET`, and the empty text for no zone. Undefined for a zone that is not known. */
function offsetOf(zone: string | undefined, offset: string | undefined): string | undefined {
  const hours = zone === undefined ? 0 : ZONES.get(zone.toUpperCase());
  if (hours === undefined || (hours !== 0 && offset)) return undefined;
  if (!offset && hours === 0) return zone ? "Z" : "";
  const [, sign = "+", whole = "", minutes = "00"] =
    /^([+-])?(\d\d??):?(\d\d)?$/.exec(offset ?? String(hours)) ?? [];
  return `${sign}${whole.padStart(2, "0")}:${minutes}`;
}

export function readDate(written: string): WrittenDate | undefined {
  if (written.length < 6 || written.length > 60 || !/\d\D+\d/.test(written)) return undefined;
  const text = written.normalize("NFKC").trim();
  const [, day, clock, zone, shift] = WITH_TIME.exec(text) ?? [];
  if (!day || !clock) return readDay(text);
  const [date, time, offset] = [readDay(day), readTime(clock), offsetOf(zone, shift)];
  return date && time && offset !== undefined ? { ...date, time: `T${time}${offset}` } : undefined;
}
