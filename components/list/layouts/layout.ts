import type { Ref } from "react";

/** What the screen can ask of a layout. A layout gets all else from `useList`. */
export interface LayoutHandle {
  /** Puts the focus on the record that was last visited, or else the first. */
  focusRecords(): void;
}

export interface LayoutProps {
  ref: Ref<LayoutHandle>;
}
