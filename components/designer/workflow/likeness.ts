import { fold } from "@/lib/i18n/fold";
import { humanize, type Labelled } from "@/lib/i18n/text";

function namesOf({ key, label }: Labelled): string[] {
  const labels = typeof label === "object" ? Object.values(label) : [label ?? humanize(key)];
  return labels.map((words) => fold(words).trim());
}

/** The candidate with the same key, or else one with the same label in any language. */
export function namesakeOf<Item extends Labelled>(wanted: Labelled, candidates: Item[]): Item | undefined {
  const names = namesOf(wanted);
  return (
    candidates.find(({ key }) => key === wanted.key) ??
    candidates.find((candidate) => namesOf(candidate).some((name) => names.includes(name)))
  );
}
