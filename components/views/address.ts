import type { Chart } from "@/lib/models/views";
import type { ViewLink } from "@/lib/views";
import { writeChart } from "../charts/chart-text";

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
