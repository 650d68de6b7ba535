import { currencyCode, readNumber } from "../../../fields/written/numbers";

/** In a workbook a date or a phone number is a number, and only its cell's format tells. */

export interface NumberFormat {
  kind: "number" | "date" | "time" | "duration";
  places?: number;
  /** The least number of digits, for codes such as 00123. */
  digits?: number;
  isPercent?: boolean;
  currency?: string;
  /** For codes that have more than digits, such as `00000\-0000`. The first whose condition holds is used. */
  masks?: Mask[];
}

interface Mask {
  holdsFor(value: number): boolean;
  /** `0` or `#` for a digit, and anything else in quotes. */
  tokens: string[];
}

// The formats that have only a number, as ECMA-376 lists them. Those from 27 to 36 and from 50 are East Asian and Thai.
// Some of these are dates in Japan and times in China, which their values tell apart.
const BUILT_IN: [code: string, ...ids: number[]][] = [
  ["0", 1, 59],
  ["0.00", 2, 60],
  ["#,##0", 3, 5, 6, 37, 38, 41, 42, 61],
  ["#,##0.00", 4, 7, 8, 39, 40, 43, 44, 62],
  ["0%", 9, 67],
  ["0.00%", 10, 68],
  ["d", 14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36],
  ["d", 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 77, 81],
  ["h", 18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80],
  ["[h]", 46, 79],
];

/** Excel's own limit. */
const MAX_CHARACTERS = 255;

const TOKEN = /"[^"]*"|[\\_*].|\[[^\]]*\]|general|standard|[^]/gi;
const CONDITION = /^\[(<=|>=|<|>)(\d+)\]$/;

const isDigit = (token: string): boolean => token === "0" || token === "#";

/** The parts between semicolons, each as its tokens. */
function sectionsOf(code: string): string[][] {
  const sections: string[][] = [[]];
  for (const [token] of code.matchAll(TOKEN)) {
    if (token === ";") sections.push([]);
    else sections.at(-1)?.push(token);
  }
  return sections;
}

function conditionOf(section: string[]): Mask["holdsFor"] {
  const [, operator, bound] = section.map((token) => CONDITION.exec(token)).find(Boolean) ?? [];
  if (!operator) return () => true;
  return (value) =>
    value === Number(bound) ? operator.endsWith("=") : value < Number(bound) === operator.startsWith("<");
}

function maskOf(section: string[]): Mask {
  const tokens = section
    .filter((token) => !/^[[_*]/.test(token))
    .map((token) => (isDigit(token) || token.startsWith('"') ? token : `"${token.at(-1)}"`));
  return { holdsFor: conditionOf(section), tokens };
}

/** Text between the digits makes a code, unless it only groups thousands. So does a prefix such as `"INV-"0000`. */
function isCode({ tokens }: Mask): boolean {
  const shape = tokens
    .map((token) => (isDigit(token) ? token : token.slice(1, -1).replace(/[\d#]/g, "x")))
    .join("");
  if (/^[^0#]*#[0#]{0,2}([\s.,'’][0#]{3})+[^0#]*$/.test(shape)) return false;
  const [first] = tokens;
  return /[0#][^0#]+[0#]|\p{L}[^0#]*00/u.test(shape) || /^"[+\d]*\d ?"$/.test(first ?? "");
}

/** The currency in a number as it is shown. A unit such as `pcs` is none. */
export function currencyIn(shown: string): string | undefined {
  const unit = readNumber(shown)?.currency;
  return unit && currencyCode(unit) ? unit : undefined;
}

/** A currency is written as `[$€-407]`, or as any other text beside the digits. */
function currencyOf(section: string[]): string | undefined {
  const words = section.map(
    (token) => /^\[\$([^\]-]*)/.exec(token)?.[1] ?? (/^[[_*]/.test(token) ? "" : token),
  );
  const unit = words.join("").replace(/["\\\s0#?.,()-]/g, "");
  return currencyIn(`1 ${unit}`);
}

export function numberFormat(id: number, given?: string): NumberFormat {
  const code = given ?? BUILT_IN.find(([, ...ids]) => ids.includes(id))?.[0] ?? "";
  const sections = sectionsOf(code.slice(0, MAX_CHARACTERS));
  const [first = []] = sections;
  if (first.some((token) => /^\[(h+|m+|s+)\]$/i.test(token))) return { kind: "duration" };
  const bare = first.filter((token) => token.length === 1).join("");
  // Scripts leave a unit unquoted, as in `0.00 USD`.
  if (!/[0#]/.test(bare.replace(/s[.,]0+/i, ""))) {
    if (/[dy]/i.test(bare) || (/m/i.test(bare) && !/[hs]/i.test(bare))) return { kind: "date" };
    return { kind: /[hs]/i.test(bare) ? "time" : "number" };
  }
  if (/e[+-]|[?#0] *\//i.test(bare)) return { kind: "number" };
  if (!/[.,%?]/.test(bare) && isCode(maskOf(first))) return { kind: "number", masks: sections.map(maskOf) };
  const currency = currencyOf(first);
  if (!bare.includes("0")) return { kind: "number", currency };
  const isPercent = bare.includes("%");
  const places = (/\.(0+)/.exec(bare)?.[1]?.length ?? 0) + (isPercent ? 2 : 0);
  return { kind: "number", places, isPercent, currency, digits: /^0[0#]+$/.exec(bare)?.[0].length };
}

/** A whole number as its mask shows it. Digits fill the mask from the right, and its first place takes those left over. */
export function masked(digits: string, masks: Mask[]): string {
  const { tokens = [] } = masks.find(({ holdsFor }) => holdsFor(Number(digits))) ?? {};
  const [left, first] = [[...digits], tokens.findIndex(isDigit)];
  if (first < 0) return digits;
  return tokens
    .reduceRight((shown, token, index) => {
      if (!isDigit(token)) return token.slice(1, -1) + shown;
      return (left.splice(index === first ? 0 : -1).join("") || token.replace("#", "")) + shown;
    }, "")
    .trim();
}
