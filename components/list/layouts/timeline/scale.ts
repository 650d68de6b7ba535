import type { Span } from "../time/spans";
import type { Motion } from "../time/use-drag";
import { DAY, HOUR, WEEK } from "../time/wall-clock";

/** How finely a timeline is drawn and dragged. */
export interface Scale {
  /** The minutes in a column. */
  unit: number;
  columns: number[];
  /** The least width of a column. */
  columnRem: number;
  /** The minutes that the shortest bar seems to take, so that it is wide enough for a finger. */
  least: number;
  motion: Motion;
}

const QUARTER = HOUR / 4;
const SHORTEST_REM = 1.5;

export function scaleOf({ from, to }: Span, hasTimes: boolean): Scale {
  const byHours = hasTimes && to - from === DAY;
  const [unit, step] = byHours ? [HOUR, QUARTER] : [DAY, DAY];
  const columnRem = byHours ? 3 : to - from > WEEK ? 1.625 : 6;
  return {
    ...{ unit, columnRem },
    columns: Array.from({ length: (to - from) / unit }, (_, index) => from + index * unit),
    least: (unit * SHORTEST_REM) / columnRem,
    motion: { axis: "across", step, across: step },
  };
}
