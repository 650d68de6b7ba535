import { createContext, use } from "react";
import type { Drag } from "./use-drag";
import type { Period } from "./use-period";
import type { Schedule } from "./use-schedule";

export interface Time {
  period: Period;
  schedule: Schedule;
  drag: Drag;
  /** The id of the text that says how to move a bar by keyboard. */
  hintId: string;
}

export const TimeContext = createContext<Time | undefined>(undefined);

/** What the calendar or timeline around this component shows. */
export function useTime(): Time {
  const time = use(TimeContext);
  if (!time) throw new Error("useTime needs a TimeFrame around it");
  return time;
}
