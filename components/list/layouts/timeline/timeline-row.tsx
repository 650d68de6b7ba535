import { Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import type { CSSProperties, MouseEvent, ReactNode } from "react";
import { valueOf } from "@/lib/records/record";
import { followLink } from "../../../ui/follow-link";
import { Bar, Ghost } from "../time/bar";
import { More } from "../time/record-lines";
import { type Span, touches } from "../time/spans";
import { atLeast, stack } from "../time/stacking";
import { placed, spotAt, surface } from "../time/surfaces";
import { useTime } from "../time/time-context";
import type { Entry, Schedule } from "../time/use-schedule";
import { DAY, floorTo, minuteOf } from "../time/wall-clock";
import type { Scale } from "./scale";
import { hasSeveralValues, keyOf, type Row } from "./use-rows";

const LINE_REM = 1.75;
const PADDING_REM = 0.25;

export const ROW_HEAD = "sticky inset-s-0 z-20 w-32 shrink-0 border-e bg-page sm:w-56";

/** The server says which records a row has, but for those that have been moved since. */
function entriesIn({ fields: { by }, entries, moved, counts }: Schedule, row: Row, index: number): Entry[] {
  if (!by) return entries;
  const ids = counts?.rows?.[index]?.ids;
  return entries.filter(({ record }) => {
    const goesByValue = !hasSeveralValues(by) && (!ids || moved.some(({ id }) => id === record.id));
    return goesByValue ? keyOf(valueOf(record.values, by.key)) === row.key : ids?.includes(record.id);
  });
}

export function TimelineRow({ row, index, scale }: { row: Row; index: number; scale: Scale }): ReactNode {
  const t = useTranslations("calendar");
  const { period, schedule, drag } = useTime();
  const { counts, fetched } = schedule;
  const roomOf = ({ span }: Entry): Span => atLeast(scale.least, span, period);
  const bars = stack(
    entriesIn(schedule, row, index).filter(({ span }) => touches(span, period)),
    roomOf,
  );
  const share = counts?.rows?.[index] ?? counts;
  const ids = counts?.rows?.[index]?.ids;
  const more = share
    ? share.count - fetched.filter(({ record }) => ids?.includes(record.id) ?? true).length
    : 0;
  const levels = Math.max(more > 0 || share?.exact === false ? 2 : 1, ...bars.map(({ level }) => level + 1));
  const at = (room: Span, level: number): CSSProperties => ({
    ...placed("across", room, period),
    ...{ top: `${PADDING_REM + level * LINE_REM}rem`, height: `${LINE_REM}rem` },
  });
  const address = schedule.addressToAdd(minuteOf(period.date), undefined, row.key);
  const add = ({ target, currentTarget, clientX, clientY }: MouseEvent): void => {
    const spot = target === currentTarget && spotAt("across", clientX, clientY);
    if (!spot) return;
    const [day, column] = [floorTo(DAY, spot.minute), floorTo(scale.unit, spot.minute)];
    const clicked = schedule.addressToAdd(day, scale.unit < DAY ? column - day : undefined, row.key);
    if (clicked) followLink(clicked);
  };
  const { draft } = drag;
  return (
    <div role="group" aria-label={row.label} className="group/row flex border-b">
      <div className={`${ROW_HEAD} ps-4 pe-1`}>
        <div className="flex h-9 items-center">
          {row.address ? (
            <a href={row.address} title={row.label} className="truncate rounded-xs py-1 hover:underline">
              {row.label}
            </a>
          ) : (
            <span title={row.label} className="truncate">
              {row.label}
            </span>
          )}
          {address && (
            <a
              href={address}
              aria-label={t("addIn", { row: row.label })}
              className="ms-auto grid size-6 shrink-0 place-items-center rounded-sm text-muted opacity-0 group-hover/row:opacity-100 hover:bg-hover focus:opacity-100 max-sm:not-focus:sr-only"
            >
              <Plus />
            </a>
          )}
        </div>
        <div className="-ms-1.5 flex">
          <More count={more} exact={share?.exact} label={row.label} filter={share?.filter} />
        </div>
      </div>
      {/* The keyboard adds by the link beside the row's name. */}
      <div
        {...surface("across", period, index)}
        style={{ minHeight: `${2 * PADDING_REM + levels * LINE_REM}rem` }}
        className={address ? "relative flex-1 cursor-cell" : "relative flex-1"}
        onClick={add}
      >
        {bars.map(({ item, room, level }) => (
          <Bar
            key={item.record.id}
            entry={item}
            within={period}
            motion={scale.motion}
            level={level}
            row={index}
            style={at(room, level)}
          />
        ))}
        {draft?.row === index && touches(draft.span, period) && (
          <Ghost title={draft.record.title} style={at(roomOf(draft), draft.level)} />
        )}
      </div>
    </div>
  );
}
