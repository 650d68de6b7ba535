const MAX_CACHED = 1_000;

/** A map for each argument in turn, since writing them all as one key would take longer than most look-ups save. */
interface Branch<Result> {
  further?: Map<unknown, Branch<Result>>;
  made?: { result: Result };
}

function branchFor<Result>(branch: Branch<Result>, argument: unknown): Branch<Result> {
  const key = typeof argument === "object" ? `\0${JSON.stringify(argument)}` : argument;
  branch.further ??= new Map();
  const found = branch.further.get(key);
  if (found) return found;
  const added = {};
  branch.further.set(key, added);
  return added;
}

/** Making an Intl formatter costs far more than using one, and a list uses thousands. */
export function cachedByArguments<Args extends unknown[], Result>(
  make: (...args: Args) => Result,
): (...args: Args) => Result {
  let root: Branch<Result> = {};
  let size = 0;
  return (...args) => {
    const leaf = args.reduce<Branch<Result>>(branchFor, root);
    if (leaf.made) return leaf.made.result;
    // Callers choose their own locale, so the cache must not grow with what they send.
    if ((size += 1) > MAX_CACHED) [root, size] = [{}, 0];
    leaf.made = { result: make(...args) };
    return leaf.made.result;
  };
}

/** Node and browsers disagree on narrow spaces, which React would report as a mismatch. */
export function plainSpaces(text: string): string {
  return text.replaceAll("\u202f", "\u00a0");
}
