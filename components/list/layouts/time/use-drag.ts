import { useTranslations } from "next-intl";
import {
  type ComponentProps,
  type KeyboardEvent,
  type PointerEvent,
  type RefObject,
  useEffect,
  useRef,
  useState,
} from "react";
import { isComputed } from "@/lib/fields/traits";
import { sameJson } from "@/lib/json";
import type { RecordData, Values } from "@/lib/records/record";
import { useViewerLocale } from "../../../locale";
import { errorToast } from "../../../ui/toast";
import { followPointer } from "./follow-pointer";
import { type Grip, shifted, spanOf, touches } from "./spans";
import { type Axis, isRightToLeft, spotAt } from "./surfaces";
import type { Period } from "./use-period";
import type { Entry, Schedule } from "./use-schedule";
import { dayAt, floorTo } from "./wall-clock";
import { wordedDates } from "./wording";

/** How the bars of one kind of surface move. */
export interface Motion {
  axis: Axis;
  /** In minutes, like what an arrow key does `across` and `down`. Without `down`, that changes the row. */
  step: number;
  across: number;
  down?: number;
}

/** A timeline's rows, if a record can be moved between them. */
export type RowTargets = { label: string; value: unknown }[];

/** The bar that is held. */
export interface Held {
  record: RecordData;
  motion: Motion;
  level: number;
  row?: number;
}

interface Gesture extends Held {
  /** How far each grip has gone. The keyboard may use several before the drop. */
  minutes: Partial<Record<Grip, number>>;
  toRow?: number;
  isByKeys?: boolean;
}

/** Where the held record would land. */
export interface Draft extends Entry, Omit<Held, "record"> {
  changes: Values;
  /** Its new dates and row, in words. */
  summary: string;
}

export interface Drag {
  draft?: Draft;
  gripsOf(record: RecordData): Grip[];
  handlers(held: Held): ComponentProps<"a">;
}

const ARROWS: Record<string, [across: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Which way an arrow key points, with "across" in the direction of reading. */
export function arrowOf({ key, currentTarget }: KeyboardEvent): [across: number, down: number] | undefined {
  const [across, down] = ARROWS[key] ?? [];
  return across === undefined ? undefined : [isRightToLeft(currentTarget) ? -across : across, down ?? 0];
}

/** Moves and lengthens records, by pointer or by keyboard. Nothing is saved until the drop. */
export function useDrag(
  schedule: Schedule,
  period: Period,
  scroller: RefObject<HTMLElement | null>,
  rows?: RowTargets,
): Drag {
  const t = useTranslations("calendar");
  const locale = useViewerLocale();
  const { dating, fields, moves, shown } = schedule;
  const [gesture, setGesture] = useState<Gesture>();
  const followedRef = useFollowingFocus(scroller);

  const may = (record: RecordData, name: keyof typeof fields): boolean =>
    fields[name] !== undefined && moves.canMove(record, fields[name]);
  const gripsOf = (record: RecordData): Grip[] => {
    const [start, end] = [may(record, "start"), may(record, "end")];
    // A computed end follows its start by itself. Any other would be left behind.
    const whole = start && (end || !fields.end || isComputed(fields.end.type));
    return (["whole", "start", "end"] as const).filter((grip) => ({ whole, start: start && end, end })[grip]);
  };
  const changesRows = (record: RecordData): boolean => rows !== undefined && may(record, "by");

  const draftOf = ({ record, minutes, toRow, ...held }: Gesture): Draft | undefined => {
    const target = toRow === undefined || toRow === held.row ? undefined : rows?.[toRow];
    const changes: Values = target && fields.by ? { [fields.by.key]: target.value } : {};
    for (const grip of gripsOf(record)) {
      const shift = { grip, minutes: minutes[grip] ?? 0, step: held.motion.step };
      Object.assign(changes, shifted({ ...record.values, ...changes }, shift, dating));
    }
    const values = { ...record.values, ...changes };
    const span = spanOf(values, dating);
    if (dating.end && !may(record, "end")) delete changes[dating.end];
    const summary = [wordedDates(values, dating, locale), ...(target ? [target.label] : [])].join(" · ");
    return (
      span && {
        ...held,
        ...(target && { row: toRow, level: 0 }),
        record: { ...record, values },
        span,
        changes,
        summary,
      }
    );
  };

  const drop = async (dropped: Gesture): Promise<void> => {
    setGesture(undefined);
    const { record, isByKeys } = dropped;
    const draft = draftOf(dropped);
    if (!draft || Object.keys(draft.changes).length === 0) return;
    followedRef.current = isByKeys ? record.id : undefined;
    // The rest of the draft, which is a computed end, is shown but not sent.
    const isSaved = await moves.move(
      draft.record,
      draft.changes,
      t("moved", { title: record.title ?? "", place: draft.summary }),
    );
    if (isSaved && !touches(draft.span, shown)) period.show(dayAt(draft.span.from));
  };

  const press = (held: Held, event: PointerEvent): void => {
    const { axis, step } = held.motion;
    const grip = ((event.target as HTMLElement).dataset.grip ?? "whole") as Grip;
    const origin = spotAt(axis, event.clientX, event.clientY);
    if (event.button !== 0 || !event.isPrimary || !origin) return;
    let latest: Gesture | undefined;
    followPointer(event.nativeEvent, {
      scroller: scroller.current,
      onMove(x, y) {
        const spot = spotAt(axis, x, y);
        if (!spot) return;
        const minutes = { [grip]: floorTo(step, spot.minute) - floorTo(step, origin.minute) };
        const toRow = grip === "whole" && changesRows(held.record) ? spot.row : undefined;
        if (latest && latest.toRow === toRow && sameJson(latest.minutes, minutes)) return;
        setGesture((latest = { ...held, minutes, toRow }));
      },
      onEnd: (isDropped) => (isDropped && latest ? void drop(latest) : setGesture(undefined)),
    });
  };

  /** A bar that stays where it is, and says nothing, would seem broken. A slow tap must still open it. */
  const pressFixed = ({ locked, title }: RecordData, event: PointerEvent): void => {
    if (event.button !== 0 || event.pointerType !== "mouse") return;
    followPointer(event.nativeEvent, {
      scroller: null,
      onEnd: (isDropped) => isDropped && errorToast(locked?.message ?? t("fixed", { title: title ?? "" })),
    });
  };

  const nudged = (old: Gesture, [across, down]: [number, number], grip: Grip): Gesture => {
    const { motion, record, minutes, toRow = old.row ?? 0 } = old;
    if (down !== 0 && motion.down === undefined) {
      return changesRows(record) && rows?.[toRow + down] ? { ...old, toRow: toRow + down } : old;
    }
    const further = across * motion.across + down * (motion.down ?? 0);
    const next = { ...old, minutes: { ...minutes, [grip]: (minutes[grip] ?? 0) + further } };
    // A key that changes nothing, as at the shortest length, must not have to be taken back.
    return sameJson(draftOf(next)?.changes, draftOf(old)?.changes) ? old : next;
  };

  const pressKey = (held: Held, event: KeyboardEvent): void => {
    const arrow = arrowOf(event);
    if (event.key === " " && !gesture) setGesture({ ...held, minutes: {}, isByKeys: true });
    else if (!gesture?.isByKeys) return;
    else if (event.key === " " || event.key === "Enter") void drop(gesture);
    else if (event.key === "Escape") setGesture(undefined);
    else if (arrow) setGesture(nudged(gesture, arrow, event.shiftKey ? "end" : "whole"));
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  return {
    draft: gesture && draftOf(gesture),
    gripsOf,
    handlers: (held) =>
      gripsOf(held.record).length === 0 && !changesRows(held.record)
        ? { onPointerDown: (event) => pressFixed(held.record, event) }
        : {
            onPointerDown: (event) => press(held, event),
            onKeyDown: (event) => pressKey(held, event),
            onBlur: () => gesture?.isByKeys && setGesture(undefined),
          },
  };
}

/** A bar that moves to another week or row is a new element. The keyboard's focus goes with it, and back on a refusal. */
function useFollowingFocus(scroller: RefObject<HTMLElement | null>): RefObject<string | undefined> {
  const id = useRef<string>(undefined);
  useEffect(() => {
    const [region, focused] = [scroller.current, document.activeElement];
    if (id.current === undefined || (focused !== document.body && focused !== region)) return;
    // On a crowded day it may have no bar.
    (region?.querySelector<HTMLElement>(`[data-record="${CSS.escape(id.current)}"]`) ?? region)?.focus();
  });
  useEffect(() => {
    const forget = (): void => void (id.current = undefined);
    const listening = new AbortController();
    for (const type of ["pointerdown", "keydown"]) {
      addEventListener(type, forget, { capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  return id;
}
