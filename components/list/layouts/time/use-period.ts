import { parseAsString, useQueryStates } from "nuqs";
import { useEffect, useState } from "react";
import { useViewerLocale } from "../../../locale";
import { canShow, periodOf, type Zoom } from "./periods";
import type { Span } from "./spans";
import { dayAt, minuteOf } from "./wall-clock";

const PARAMETERS = { zoom: parseAsString, date: parseAsString };
const TICK_MS = 60_000;

export interface Period extends Span {
  zoom: Zoom;
  zooms: Zoom[];
  /** The day that it was opened on, which another zoom keeps in view. */
  date: string;
  /** On the wall clock. */
  now: number;
  /** Null is today. */
  show(date: string | null): void;
  setZoom(zoom: Zoom): void;
}

/** The period that the address names. Without one, it is this month. */
export function usePeriod(zooms: Zoom[]): Period {
  const { tag, timeZone } = useViewerLocale();
  const [given, setGiven] = useQueryStates(PARAMETERS, { history: "push" });
  const [instant, setInstant] = useState(() => new Date().toISOString());
  useEffect(() => {
    const timer = setInterval(() => setInstant(new Date().toISOString()), TICK_MS);
    return () => clearInterval(timer);
  }, []);
  const now = minuteOf(instant, timeZone);
  const zoom = zooms.find((offered) => offered === given.zoom) ?? "month";
  const date = given.date && canShow(given.date) ? given.date : dayAt(now);
  return {
    ...periodOf(zoom, date, tag),
    ...{ zoom, zooms, date, now },
    show: (day) => void setGiven({ date: day }),
    setZoom: (chosen) => void setGiven({ zoom: chosen === "month" ? null : chosen }),
  };
}
