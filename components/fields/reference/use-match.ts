import { useEffect, useEffectEvent, useState } from "react";
import type { RecordLink } from "@/lib/problems";
import { closeness, closestFirst } from "@/lib/records/read/closeness";
import { usePendingInput } from "../../ui/form";
import type { Picker } from "../field-ui";
import { type Choices, useChoices } from "./use-choices";

export interface Match extends Choices {
  /** Takes the best match for what is typed now, as soon as the list for it has arrived. */
  takeWhenLoaded(): void;
}

/**
 * A picker's choices with the closest title first. The search reads other fields too, so "Lin" finds a customer in Berlin
 * as well as "Linden".
 */
export function useMatch(
  picker: Picker | undefined,
  isOpen: boolean,
  typed: string | undefined,
  onMatch: (link: RecordLink) => void,
): Match {
  const [awaited, setAwaited] = useState<string>();
  const choices = useChoices(picker, isOpen || awaited !== undefined, typed ?? "");
  const wanted = typed?.trim().toLowerCase();
  // Closeness ignores accents and punctuation, which may be all that tells two titles apart.
  const items = closestFirst(
    choices.items,
    ({ title }) => closeness(title, typed ?? "") + Number(title.toLowerCase() === wanted),
  );

  const findsNothing = !choices.isLoading && items.length === 0;
  if (awaited !== undefined && (awaited !== typed || findsNothing)) setAwaited(undefined);
  const match = awaited === undefined || choices.isLoading ? undefined : items[0];
  const take = useEffectEvent(onMatch);
  useEffect(() => {
    if (match) take(match);
  }, [match]);
  usePendingInput(awaited !== undefined);

  return { ...choices, items, takeWhenLoaded: () => setAwaited(wanted ? typed : undefined) };
}
