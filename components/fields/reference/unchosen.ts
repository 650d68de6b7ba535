/** A picker's draft while the user has typed but not chosen a record. It is not a value, so it cannot be saved. */
export interface Unchosen<Draft> {
  typed: string;
  /** What the picker held before, and returns to on Escape. */
  chosen: Draft;
}

export type PickerDraft<Draft> = Draft | Unchosen<Draft>;

export function isUnchosen<Draft>(draft: PickerDraft<Draft>): draft is Unchosen<Draft> {
  return typeof draft === "object" && draft !== null && "typed" in draft;
}

export function chosenIn<Draft>(draft: PickerDraft<Draft>): Draft {
  return isUnchosen(draft) ? draft.chosen : draft;
}
