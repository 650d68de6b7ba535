const MOST_BUTTONS = 3;

/** Which actions get a button, and which go into a menu. The menu's own button counts as one. */
export function splitOverflow<Action>(actions: Action[]): { buttons: Action[]; rest: Action[] } {
  const count = actions.length > MOST_BUTTONS ? MOST_BUTTONS - 1 : actions.length;
  return { buttons: actions.slice(0, count), rest: actions.slice(count) };
}
