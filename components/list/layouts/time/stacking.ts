import type { Span } from "./spans";

export interface Stacked<Item> {
  item: Item;
  /** The room that it takes. */
  room: Span;
  /** Counted from 0. */
  level: number;
  /** How many levels it and its neighbours take, as far as they overlap one another. */
  levels: number;
}

/** Puts each item on the first level where it overlaps nothing. Of those that start together, the longest is first. */
export function stack<Item>(items: Item[], roomOf: (item: Item) => Span): Stacked<Item>[] {
  const stacked = items
    .map((item) => ({ item, room: roomOf(item), level: 0, levels: 1 }))
    .sort((a, b) => a.room.from - b.room.from || b.room.to - a.room.to);
  let [ends, cluster]: [number[], Stacked<Item>[]] = [[], []];
  const close = (): void => cluster.forEach((member) => (member.levels = ends.length));
  for (const next of stacked) {
    if (ends.every((end) => end <= next.room.from)) {
      close();
      [ends, cluster] = [[], []];
    }
    const free = ends.findIndex((end) => end <= next.room.from);
    next.level = free < 0 ? ends.length : free;
    ends[next.level] = next.room.to;
    cluster.push(next);
  }
  close();
  return stacked;
}

/** A span within a period, made long enough to be seen and pressed. */
export function atLeast(least: number, { from, to }: Span, period: Span): Span {
  const start = Math.max(Math.min(from, period.to - least), period.from);
  return { from: start, to: Math.min(Math.max(to, start + least), period.to) };
}
