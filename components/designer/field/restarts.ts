import { quoteText } from "@/lib/formula/syntax";
import { parsed } from "../../conditions/read-path";

/** A prefix formula that starts a sequence again each year or month, as the parts that the designer has controls for. */
export interface Restart {
  every: "year" | "month";
  /** What comes before the year. */
  lead: string;
  /** A field's key, or `TODAY`. */
  date: string;
}

export const TODAY = "today()";

export function writeRestart({ every, lead, date }: Restart): string {
  const month = every === "month" ? [`right("0" & month(${date}), 2)`, '"/"'] : [];
  return [...(lead ? [quoteText(lead)] : []), `year(${date})`, '"/"', ...month].join(" & ");
}

/** Undefined for any other formula. */
export function readRestart(formula: string): Restart | undefined {
  const [, quoted, date, rest = ""] = /^(?:(.+) & )?year\((\w+|today\(\))\)(.*)$/.exec(formula) ?? [];
  const lead = quoted === undefined ? undefined : parsed(quoted);
  if (!date || (quoted !== undefined && lead?.node !== "text")) return undefined;
  const every = (["year", "month"] as const).find(
    (period) =>
      writeRestart({ every: period, lead: "", date }) === `year(${date})${rest.replaceAll("'", '"')}`,
  );
  return every && { every, date, lead: lead?.node === "text" ? lead.value : "" };
}
