import type { KeyboardEvent } from "react";
import type { Selection } from "../../controller/use-selection";
import type { RecordElements } from "../../place/use-place";
import { keyName } from "../../shortcuts/keys";

const cardsIn = (within: Element | null | undefined): HTMLElement[] => [
  ...(within?.querySelectorAll("li") ?? []),
];

export const CARDS: RecordElements = {
  indexAt(element) {
    const card = element.closest("li");
    return card ? cardsIn(card.parentElement).indexOf(card) : undefined;
  },
  focus(scroller, index, block) {
    const cards = cardsIn(scroller);
    const card = cards[Math.min(index, cards.length - 1)];
    card?.querySelector("a")?.focus({ preventScroll: true });
    card?.scrollIntoView({ block });
  },
};

/** The arrows go from card to card as they lie on the screen, and X ticks one. */
export function onGalleryKey(event: KeyboardEvent<HTMLElement>, selection: Selection | undefined): void {
  const { currentTarget: grid, target, ctrlKey, metaKey, altKey, shiftKey } = event;
  const index = CARDS.indexAt(target as Element);
  if (index === undefined || ctrlKey || metaKey || altKey) return;
  const cards = cardsIn(grid);
  const across = cards.filter(({ offsetTop }) => offsetTop === cards[0]?.offsetTop).length;
  const right = getComputedStyle(grid).direction === "rtl" ? -1 : 1;
  const steps: Record<string, number> = {
    ...{ ArrowRight: right, ArrowLeft: -right, ArrowDown: across, ArrowUp: -across },
    ...{ J: 1, K: -1, Home: -index, End: cards.length },
  };
  const key = keyName(event);
  const step = steps[key];
  if (step === undefined && key !== "X") return;
  event.preventDefault();
  if (step === undefined) selection?.toggle(index, shiftKey);
  else if (index + step >= 0) CARDS.focus(grid, index + step, "nearest");
}
