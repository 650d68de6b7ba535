/** Seeded randomness, so that an example has the same made-up records every time. */
export class Dice {
  constructor(private state: number) {}

  /** A whole number from `min` to `max`, both included. */
  between(min: number, max: number): number {
    this.state = (this.state * 48_271) % 2_147_483_647;
    return min + (this.state % (max - min + 1));
  }

  chance(percent: number): boolean {
    return this.between(1, 100) <= percent;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)] as Item;
  }

  /** Picks `count` items, none of them twice. */
  some<Item>(items: readonly Item[], count: number): Item[] {
    const left = [...items];
    return times(count, () => left.splice(this.between(0, left.length - 1), 1)).flat();
  }
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

export function daysAgo(days: number): string {
  return new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);
}

/** So many minutes after midnight, in UTC, of a day that is `days` ago. */
export function momentAgo(days: number, minutes: number): string {
  return new Date(Date.parse(daysAgo(days)) + minutes * 60_000).toISOString();
}
