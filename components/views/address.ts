import type { Chart } from "@/lib/models/views";
import type { ViewLink } from "@/lib/views";
import { writeChart } from "../charts/chart-text";
import { withParameters } from "../addresses";

interface Listed {
  model: string;
  filter?: string | null;
  search?: string | null;
  chart?: Chart;
}

export function listAddress({ model, filter, search, chart }: Listed): string {
  const parts = Object.entries({ filter, search, chart: writeChart(chart) });
  const query = String(new URLSearchParams(parts.flatMap(([name, value]) => (value ? [[name, value]] : []))));
  return `/m/${model}${query && `?${query}`}`;
}

export function viewAddress({ model, id }: Pick<ViewLink, "model" | "id">): string {
  return `/m/${model}?view=${id}`;
}

export function viewPath({ model, id }: Pick<ViewLink, "model" | "id">): string {
  return `models/${model}/views/${id}`;
}

/** A view has no period of its own, but saving one must not take a calendar away from the days that it shows. */
export function inShownPeriod(address: string): string {
  const shown = new URLSearchParams(location.search);
  return withParameters(address, { zoom: shown.get("zoom"), date: shown.get("date") });
}
