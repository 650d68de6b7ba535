/** A picker's draft while its choice is unfinished. It is no value, so nothing that reads drafts can save it. */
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
