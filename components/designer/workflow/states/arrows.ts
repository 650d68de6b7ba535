import type { Field } from "@/lib/models/definitions";
import type { ActionBlueprint } from "@/lib/schema/blueprint";
import { movesOf, type State } from "@/lib/workflows/transitions";

/** One action's way to one state, from all the states that it starts in. */
export interface Arrow {
  action: ActionBlueprint;
  from: State[];
  to: State;
}

/** Records with no state are rare, so an arrow starts there only if it starts nowhere else. */
export function arrowsOf(action: ActionBlueprint, field: Field): Arrow[] {
  const { transitions } = movesOf(action, field);
  return [...new Set(transitions.map(({ to }) => to))].map((to) => {
    const starts = transitions.filter((transition) => transition.to === to).map(({ from }) => from);
    return { action, to, from: starts.length > 1 ? starts.filter((state) => state !== null) : starts };
  });
}

/** The state of a new record. */
export function firstState(field: Field): State {
  return typeof field.default === "string" ? field.default : null;
}

/** The states in the order that a record goes through them. Those that no arrow leads to come after the others. */
export function statesInOrder(field: Field, arrows: Arrow[]): State[] {
  const usesEmpty = arrows.some(({ from, to }) => to === null || from.includes(null));
  const states = [...(usesEmpty ? [null] : []), ...(field.settings.options ?? []).map(({ key }) => key)];
  const seen = new Set<State>();
  const walk = (state: State): State[] => {
    if (seen.has(state) || !states.includes(state)) return [];
    seen.add(state);
    // Each state goes before all that it leads to, so only an arrow that closes a loop points backwards.
    const later = arrows.filter(({ from }) => from.includes(state)).map(({ to }) => walk(to));
    return [state, ...later.toReversed().flat()];
  };
  return [firstState(field), ...states].flatMap(walk);
}
