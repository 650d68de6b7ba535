import { useState } from "react";

/**
 * A builder's state beside the formula that it stands for. The state holds more, such as a row that is half
 * filled in, so the formula is read again only when something else has changed it.
 */
export function useBuilt<Built>(
  formula: string,
  read: (formula: string) => Built,
  write: (built: Built) => string,
  onChange: (formula: string) => void,
): [Built, (built: Built) => void] {
  const [state, setState] = useState(() => ({ formula, built: read(formula) }));
  if (state.formula !== formula) setState({ formula, built: read(formula) });
  const change = (built: Built): void => {
    const written = write(built);
    setState({ formula: written, built });
    onChange(written);
  };
  return [state.built, change];
}
