import type { Span } from "../time/spans";
import type { Motion } from "../time/use-drag";
import { DAY, HOUR } from "../time/wall-clock";

/** How finely a timeline is drawn and dragged. */
export interface Scale {
  /** The minutes in a column. */
  unit: number;
  columns: number[];
  /** The minutes that the shortest bar seems to take. */
  least: number;
  motion: Motion;
}

const QUARTER = HOUR / 4;

export function scaleOf({ from, to }: Span, hasTimes: boolean): Scale {
  const byHours = hasTimes && to - from === DAY;
  const [unit, step] = byHours ? [HOUR, QUARTER] : [DAY, DAY];
  return {
    unit,
    columns: Array.from({ length: (to - from) / unit }, (_, index) => from + index * unit),
    least: (to - from) / 36,
    motion: { axis: "across", step, across: step },
  };
}
