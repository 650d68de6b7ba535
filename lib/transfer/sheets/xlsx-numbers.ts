import Big from "big.js";
import type { TypedCell } from "./sheet";

/** In a workbook a date is a number, and only its cell's format tells. */

export interface NumberFormat {
  kind: "number" | "date" | "time" | "duration";
  places?: number;
  /** The least number of digits, for codes such as 00123. */
  digits?: number;
  isPercent?: boolean;
}

const DAY_MS = 86_400_000;
export const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);

// The formats that have only a number, as ECMA-376 lists them. Those from 27 are the East Asian and Thai dates.
const BUILT_IN: [from: number, to: number, code: string][] = [
  [1, 1, "0"],
  [2, 2, "0.00"],
  [3, 3, "#,##0"],
  [4, 4, "#,##0.00"],
  [7, 8, "#,##0.00"],
  [9, 9, "0%"],
  [10, 10, "0.00%"],
  [14, 17, "d"],
  [18, 21, "h"],
  [22, 22, "d"],
  [27, 31, "d"],
  [32, 35, "h"],
  [36, 36, "d"],
  [39, 40, "#,##0.00"],
  [43, 44, "#,##0.00"],
  [45, 45, "h"],
  [46, 46, "[h]"],
  [47, 47, "h"],
  [50, 58, "d"],
  [71, 74, "d"],
];

export function numberFormat(id: number, given?: string): NumberFormat {
  const code = given ?? BUILT_IN.find(([from, to]) => id >= from && id <= to)?.[2] ?? "";
  if (/\[(h+|m+|s+)\]/i.test(code)) return { kind: "duration" };
  const [bare = ""] = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|general/gi, "").split(";");
  if (/[dy]/i.test(bare) || (/m/i.test(bare) && !/[hs]/i.test(bare))) return { kind: "date" };
  if (/[hs]/i.test(bare)) return { kind: "time" };
  if (!bare.includes("0") || /[e/]/i.test(bare)) return { kind: "number" };
  const isPercent = bare.includes("%");
  const places = (/\.(0+)/.exec(bare)?.[1]?.length ?? 0) + (isPercent ? 2 : 0);
  return { kind: "number", places, isPercent, digits: /^0{2,}$/.exec(bare)?.[0].length };
}

/** A serial holds a time to about a microsecond, and some programs write fewer digits than that. */
function toMilliseconds(days: number): number {
  const milliseconds = days * DAY_MS;
  const whole = Math.round(milliseconds / 1000) * 1000;
  return Math.abs(milliseconds - whole) < 0.9 ? whole : Math.round(milliseconds);
}

function momentCell(serial: number, is1904: boolean): TypedCell | undefined {
  // Excel believes in 29 February 1900, so its days before that are one off.
  const epoch = is1904 ? EPOCH_1904 : EPOCH_1900 + (serial >= 1 && serial < 60 ? DAY_MS : 0);
  const moment = new Date(epoch + toMilliseconds(serial));
  const year = moment.getUTCFullYear();
  if (!(year >= 1 && year <= 9999)) return undefined;
  const text = moment.toISOString().replace(/(T00:00:00)?\.000Z$|Z$/, "");
  return { kind: text.includes("T") ? "datetime" : "date", text };
}

export function numberCell(raw: string, format: NumberFormat, is1904: boolean): TypedCell {
  const value = Number(raw);
  if (!Number.isFinite(value)) return { kind: "error", text: raw };
  const { kind, places, digits, isPercent } = format;
  const milliseconds = toMilliseconds(value);
  if (kind === "time" && milliseconds >= 0 && milliseconds < DAY_MS) {
    return { kind, text: new Date(milliseconds).toISOString().slice(11, 23) };
  }
  if (kind === "time" || kind === "duration") return { kind: "duration", text: String(milliseconds / 1000) };
  const moment = kind === "date" && momentCell(value, is1904);
  if (moment) return moment;
  // A spreadsheet counts with 15 digits, and the rest are the noise of binary fractions.
  const exact = new Big(/^-?\d+$/.test(raw) ? raw : value.toPrecision(15));
  const shown = places === undefined ? undefined : exact.toFixed(places);
  return {
    kind: "number",
    text: exact.toFixed(),
    shown: digits && value >= 0 ? shown?.padStart(digits, "0") : shown,
    isPercent,
  };
}
