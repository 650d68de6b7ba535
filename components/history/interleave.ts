interface Timed {
  at: string;
}

/** Newest first, and loaded only so far. */
interface Loaded<Item> {
  items: Item[];
  hasMore: boolean;
}

/** Joins two lists by time, each keeping its order. It stops where one that has more to load ends, so that it shows no gap. */
export function interleave<A extends Timed, B extends Timed>(first: Loaded<A>, second: Loaded<B>): (A | B)[] {
  const joined: (A | B)[] = [];
  for (let [i, j] = [0, 0]; ;) {
    const [a, b] = [first.items[i], second.items[j]];
    const next = a && (!b || a.at > b.at) ? a : b;
    if (!next || (!a && first.hasMore) || (!b && second.hasMore)) return joined;
    joined.push(next);
    if (next === a) i += 1;
    else j += 1;
  }
}
