import { type Chart, chartTypes, periods } from "@/lib/models/views";

/** A chart in a list's address, such as `line,placed_on,month,sum:total`. */

export function writeChart(chart: Chart | undefined): string {
  return chart ? [chart.type, chart.by, chart.period, chart.total].filter(Boolean).join() : "";
}

export function readChart(text: string): Chart | undefined {
  const [name, ...parts] = text.split(",");
  const type = chartTypes.find((known) => known === name);
  const total = parts.find((part) => part.includes(":"));
  const [by, period] = parts.filter((part) => part !== total);
  if (!type) return undefined;
  if (type === "number" || !by) return { type: "number", total };
  return { type, by, period: periods.find((known) => known === period), total };
}
