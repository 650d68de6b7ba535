import { useQueryState } from "nuqs";
import { useMemo } from "react";
import type { Chart } from "@/lib/models/views";
import type { SavedView } from "@/lib/views";
import { readChart, writeChart } from "../charts/chart-text";

/** The chart above a list. As with the rest of a view, the address holds it only if it differs from the saved one. */
export function useChart(view?: SavedView): [Chart | undefined, (chart?: Chart) => void] {
  const [inAddress, setInAddress] = useQueryState("chart");
  const saved = writeChart(view?.chart);
  const text = inAddress ?? saved;
  return [
    useMemo(() => readChart(text), [text]),
    (chart) => void setInAddress(writeChart(chart) === saved ? null : writeChart(chart)),
  ];
}
