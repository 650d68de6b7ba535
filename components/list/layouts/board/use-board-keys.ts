import { type FocusEvent, type KeyboardEvent, type RefObject, useEffect, useRef } from "react";
import type { RecordData } from "@/lib/records/record";
import { keyName } from "../../shortcuts/keys";
import type { ShownGroup } from "../groups/use-groups";
import type { Drops } from "./use-drops";

interface BoardKeys {
  /** For the element that holds the lanes. */
  scroller: {
    ref: RefObject<HTMLDivElement | null>;
    onFocus(event: FocusEvent): void;
    onKeyDown(event: KeyboardEvent<HTMLElement>): void;
  };
  focusRecords(): void;
}

interface Place {
  lane: number;
  row: number;
}

function placeOf(lanes: ShownGroup[], id: string | undefined): Place | undefined {
  const rows = lanes.map(({ records }) => records.findIndex((record) => record.id === id));
  const lane = rows.findIndex((row) => row >= 0);
  return lane < 0 ? undefined : { lane, row: rows[lane] ?? 0 };
}

const cardAround = (target: EventTarget): HTMLElement | null => (target as Element).closest("[data-card]");

/** The arrows go from card to card, and with Shift they take the card along. */
export function useBoardKeys(
  lanes: ShownGroup[],
  drops: Drops,
  onVisit: (record: RecordData) => void,
): BoardKeys {
  const ref = useRef<HTMLDivElement>(null);
  const last = useRef<{ card: HTMLElement; place?: Place }>(undefined);

  const focusAt = ({ lane, row }: Place): void => {
    const cards = ref.current?.querySelectorAll("[data-lane]")[lane]?.querySelectorAll("[data-card]") ?? [];
    const card = cards[Math.min(Math.max(row, 0), cards.length - 1)];
    card?.querySelector("a")?.focus({ preventScroll: true });
    card?.scrollIntoView({ block: "nearest", inline: "nearest" });
  };
  const recordAt = (place?: Place): RecordData | undefined => place && lanes[place.lane]?.records[place.row];
  const lastPlace = (): Place | undefined =>
    placeOf(lanes, last.current?.card.dataset.card) ?? last.current?.place;

  // A card that changes lanes is drawn anew, and would leave the focus behind.
  useEffect(() => {
    const isLost = last.current?.card.isConnected === false && document.activeElement === document.body;
    const place = isLost && !drops.question && lastPlace();
    if (place) focusAt(place);
  });

  return {
    focusRecords: () =>
      focusAt(lastPlace() ?? { lane: lanes.findIndex(({ records }) => records.length > 0), row: 0 }),
    scroller: {
      ref,
      onFocus({ target }) {
        const card = cardAround(target);
        const place = placeOf(lanes, card?.dataset.card);
        const record = recordAt(place);
        if (!card || !record) return;
        last.current = { card, place };
        onVisit(record);
      },
      onKeyDown(event) {
        const card = cardAround(event.target);
        const place = placeOf(lanes, card?.dataset.card);
        const record = recordAt(place);
        if (!place || !record || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) {
          return;
        }
        const { lane, row } = place;
        const go = (toRow: number) => () => focusAt({ lane, row: toRow });
        const across = (step: number) => () => {
          const beyond = step > 0 ? lanes.slice(lane + 1) : lanes.slice(0, lane).reverse();
          const next = beyond.find(({ value, records }) =>
            event.shiftKey ? drops.canReach(record, value) : records.length > 0,
          );
          if (!event.shiftKey) return next && focusAt({ lane: lanes.indexOf(next), row });
          // With none in reach, a drop on the neighbour says why.
          drops.drop(record, (next ?? beyond[0])?.value);
        };
        const forward = event.currentTarget.matches(":dir(rtl)") ? -1 : 1;
        const acts: Record<string, (() => void) | undefined> = {
          ...{ ArrowDown: go(row + 1), J: go(row + 1), ArrowUp: go(row - 1), K: go(row - 1) },
          ...{ ArrowRight: across(forward), ArrowLeft: across(-forward), Home: go(0), End: go(Infinity) },
          M: () => card?.querySelector("button")?.click(),
        };
        const act = acts[keyName(event)];
        if (!act) return;
        event.preventDefault();
        act();
      },
    },
  };
}
