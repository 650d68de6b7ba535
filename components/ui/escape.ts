import type { KeyboardEvent } from "react";

/**
 * For a panel's `onKeyDownCapture`. A combobox keeps Escape to itself even when its list is shut, and
 * needs it then only to give up what is typed in it.
 */
export function closingOnEscape(onClose: () => void): (event: KeyboardEvent) => void {
  return (event) => {
    const input = event.target as Element;
    const isShutCombobox = input.matches("[role=combobox][aria-expanded=false]:not([data-unchosen])");
    if (event.key !== "Escape" || !isShutCombobox || !event.currentTarget.contains(input)) return;
    event.preventDefault();
    event.stopPropagation();
    onClose();
  };
}
