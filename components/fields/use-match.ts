import { useEffect, useEffectEvent, useState } from "react";
import type { RecordLink } from "@/lib/problems";
import type { Picker } from "./field-ui";
import { type Choices, useChoices } from "./use-choices";

export interface Match extends Choices {
  /** Takes the best match for what is typed now, as soon as the list for it has arrived. */
  takeWhenLoaded(): void;
}

/** A picker's choices with the best match first: a title that is exactly what was typed, such as "Ann" before "Anna". */
export function useMatch(
  picker: Picker | undefined,
  isOpen: boolean,
  typed: string | undefined,
  onMatch: (link: RecordLink) => void,
): Match {
  const [awaited, setAwaited] = useState<string>();
  const choices = useChoices(picker, isOpen || awaited !== undefined, typed ?? "");
  const wanted = typed?.trim().toLowerCase();
  const isExact = ({ title }: RecordLink): number => Number(title.toLowerCase() === wanted);
  const items = choices.items.toSorted((a, b) => isExact(b) - isExact(a));

  const findsNothing = !choices.isLoading && items.length === 0;
  if (awaited !== undefined && (awaited !== typed || findsNothing)) setAwaited(undefined);
  const match = awaited === undefined || choices.isLoading ? undefined : items[0];
  const take = useEffectEvent(onMatch);
  useEffect(() => {
    if (match) take(match);
  }, [match]);

  return { ...choices, items, takeWhenLoaded: () => setAwaited(wanted ? typed : undefined) };
}
