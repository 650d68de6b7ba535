import { distance } from "fastest-levenshtein";
import { quotable } from "../problems";

/** The parameters of a message about an unknown name. `nearest` is `_` when nothing is like it. */
export function unknownName(name: string, known: string[]): { name: string; nearest: string } {
  const typed = quotable(name);
  const [best] = known
    .map((candidate) => ({ candidate, edits: distance(typed.toLowerCase(), candidate.toLowerCase()) }))
    .filter(({ candidate, edits }) => edits <= Math.max(2, candidate.length / 2) || candidate.includes(typed))
    .sort((a, b) => a.edits - b.edits);
  return { name: typed, nearest: best?.candidate ?? "_" };
}
