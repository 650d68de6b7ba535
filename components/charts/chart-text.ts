import { type Chart, chartTypes, comparisons, periods } from "@/lib/models/views";

/** A chart in a list's address, such as `bar,placed_on,month,sum:total,split=customer.city`. */

export function writeChart(chart: Chart | undefined): string {
  if (!chart) return "";
  const { type, by, period, total, split, splitPeriod, stacked, compare } = chart;
  const named = Object.entries({ split, splitPeriod, stacked, compare }).map(
    ([name, value]) => value && `${name}=${value}`,
  );
  return [type, by, period, total, ...named].filter(Boolean).join();
}

const among = <Name>(names: readonly Name[], text: unknown): Name | undefined =>
  names.find((name) => name === text);

export function readChart(text: string): Chart | undefined {
  const [name, ...parts] = text.split(",");
  const named = (key: string): string | undefined =>
    parts.find((part) => part.startsWith(`${key}=`))?.split("=")[1];
  const type = among(chartTypes, name);
  const total = parts.find((part) => part.includes(":"));
  const [by, period] = parts.filter((part) => !/[:=]/.test(part));
  const compare = among(comparisons, named("compare"));
  if (!type) return undefined;
  if (type === "number" || !by) return { type: "number", total, compare };
  return {
    ...{ type, by, total, compare },
    period: among(periods, period),
    split: named("split") || undefined,
    splitPeriod: among(periods, named("splitPeriod")),
    stacked: named("stacked") === "true" || undefined,
  };
}
