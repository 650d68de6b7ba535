/** A cell's editor takes a moment to load. What is typed meanwhile is meant for it, and is none of the list's shortcuts. */

export interface TypeAhead {
  /** Stops collecting, and types what was collected over the selection of an input. */
  finish(input?: Element | null): void;
}

export function collectTypeAhead(cell: HTMLElement, onEscape: () => void): TypeAhead {
  let typed: string[] = [];
  let isComplete = false;
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey } = event;
    const isCharacter = [...key].length === 1;
    if (metaKey || (ctrlKey && !event.getModifierState("AltGraph"))) return;
    if (!isCharacter && !/^(Escape|Enter|Tab|Backspace|F2|Arrow.+)$/.test(key)) return;
    event.preventDefault();
    event.stopPropagation();
    if (key === "Escape") onEscape();
    else if (key === "Enter" || key === "Tab") isComplete = true;
    // What follows those was meant for another cell.
    else if (isComplete) return;
    else if (key === "Backspace") typed.pop();
    else if (isCharacter) typed.push(key);
  };
  cell.addEventListener("keydown", onKeyDown);
  return {
    finish(input) {
      cell.removeEventListener("keydown", onKeyDown);
      const data = typed.join("");
      typed = [];
      const isText = input instanceof HTMLInputElement || input instanceof HTMLTextAreaElement;
      if (!data || !isText || input.selectionStart === null) return;
      input.setRangeText(data, input.selectionStart, input.selectionEnd ?? input.selectionStart, "end");
      input.dispatchEvent(new InputEvent("input", { bubbles: true, inputType: "insertText", data }));
    },
  };
}
