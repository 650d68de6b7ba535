export interface MessageTree {
  [key: string]: string | MessageTree;
}

type Joined<Areas> = Areas extends [infer First, ...infer Rest] ? First & Joined<Rest> : unknown;

/** Lays one tree of messages over another, at every depth. */
export function overlaid(base: MessageTree, top: MessageTree): MessageTree {
  const tree = { ...base };
  for (const [key, value] of Object.entries(top)) {
    const below = base[key];
    tree[key] = typeof value === "object" && typeof below === "object" ? overlaid(below, value) : value;
  }
  return tree;
}

/** Each area of the product has a file of messages, and may add to a shared section such as `problems`. */
export function joinAreas<Areas extends MessageTree[]>(...areas: Areas): Joined<Areas> {
  return areas.reduce(overlaid, {}) as Joined<Areas>;
}
