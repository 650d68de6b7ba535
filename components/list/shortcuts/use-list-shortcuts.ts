import { useEffect, useEffectEvent } from "react";
import { areSingleKeysOn, keyName } from "./keys";

const TAKES_KEYS = "input:not([type=checkbox]), textarea, select, [contenteditable]";
const IN_FRONT = ":is([role=dialog], [role=menu], [role=listbox])[data-open]";

/** A key presses the control on the screen that names it in `aria-keyshortcuts`, or puts the focus in it. */
export function useListShortcuts(enterRows?: () => void): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const { defaultPrevented, ctrlKey, metaKey, altKey, repeat, isComposing } = event;
    if (defaultPrevented || ctrlKey || metaKey || altKey || repeat || isComposing) return;
    if (document.querySelector(IN_FRONT)) return;
    const target = event.target as Element;
    const key = keyName(event);
    const leavesSearch = key === "ArrowDown" && target.matches("main [type=search]");
    if (!leavesSearch && target.matches(TAKES_KEYS)) return;
    if (key.length === 1 && !areSingleKeysOn()) return;

    const control = document.querySelector<HTMLElement>(`main [aria-keyshortcuts="${CSS.escape(key)}"]`);
    const entersRows = enterRows && ["ArrowDown", "J"].includes(key) && !target.closest("table, aside");
    if (!control && !entersRows) return;
    event.preventDefault();
    if (!control) enterRows?.();
    else if (control instanceof HTMLInputElement) control.focus();
    else control.click();
  });
  useEffect(() => {
    document.addEventListener("keydown", onKeyDown);
    return () => document.removeEventListener("keydown", onKeyDown);
  }, []);
}
