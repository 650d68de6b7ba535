import { setImmediate } from "node:timers/promises";
import { limits } from "../../limits";
import { refusal } from "../../problems";
import type { Drawing } from "./drawing";

/** Breaks a flow of strips into pages. */

/** A slice across a column, which is never split: a line of text, or a row of pictures. */
export interface Strip {
  height: number;
  drawings: Drawing[];
  /** It stays on one page with the next. */
  keepsWithNext?: boolean;
  /** A table's headings, which come first if this starts a page. */
  headings?: Strip[];
}

/** Gaps that meet count as the largest, and none starts a page. `pause` only lets other work run. */
export type FlowItem = Strip | { gap: number } | { sides: Flow[] } | "pause";

export type Flow = Iterable<FlowItem>;

export type Page = { y: number; drawings: Drawing[] }[];

export interface Position {
  page: number;
  y: number;
}

const SLICE_MS = 10;

/** Gives a function to await often. It lets the server answer others whenever a slice of time has been used. */
export function pacer(): () => Promise<void> | undefined {
  let since = performance.now();
  return () => {
    if (performance.now() - since < SLICE_MS) return undefined;
    return setImmediate().then(() => void (since = performance.now()));
  };
}

const heightOf = (strips: Strip[]): number => strips.reduce((sum, { height }) => sum + height, 0);

export class Paginator {
  readonly pages: Page[] = [[]];

  constructor(
    private readonly height: number,
    private readonly pace: () => Promise<void> | undefined,
  ) {}

  /** Gives where the flow ends. */
  async place(flow: Flow, start: Position = { page: 0, y: 0 }): Promise<Position> {
    let [at, gap, kept, keptHeight]: [Position, number, (Strip | { gap: number })[], number] = [
      start,
      0,
      [],
      0,
    ];
    const flush = (): void => {
      for (const [index, item] of kept.entries()) {
        if ("gap" in item) gap = Math.max(gap, item.gap);
        else {
          const isFirst = kept.slice(0, index).every((earlier) => "gap" in earlier);
          at = this.put(item, at, at === start ? 0 : gap, isFirst ? keptHeight : item.height);
          gap = 0;
        }
      }
      [kept, keptHeight] = [[], 0];
    };
    for (const item of flow) {
      await this.pace();
      if (item === "pause") continue;
      if ("sides" in item) {
        flush();
        at = await this.placeSides(item.sides, { ...at, y: at.y + (at === start ? 0 : gap) });
        gap = 0;
      } else {
        kept.push(item);
        if (keptHeight > 0 || !("gap" in item)) keptHeight += "gap" in item ? item.gap : item.height;
        if ("gap" in item ? keptHeight === 0 : !item.keepsWithNext || keptHeight > this.height / 3) flush();
      }
    }
    flush();
    return at;
  }

  private async placeSides(sides: Flow[], wanted: Position): Promise<Position> {
    // Their first lines should be level, which they are not if only some fit.
    const start = wanted.y > 0.9 * this.height ? { page: wanted.page + 1, y: 0 } : wanted;
    let end = wanted;
    for (const side of sides) {
      const own = await this.place(side, start);
      if (own.page > end.page || (own.page === end.page && own.y > end.y)) end = own;
    }
    return end;
  }

  private put(strip: Strip, { page, y }: Position, gap: number, needed: number): Position {
    if (y === 0 || y + gap + needed <= this.height) {
      return this.add([strip], { page, y: y === 0 ? 0 : y + gap });
    }
    const { headings = [] } = strip;
    return this.add([...(heightOf(headings) < this.height / 4 ? headings : []), strip], {
      page: page + 1,
      y: 0,
    });
  }

  private add(strips: Strip[], { page, y }: Position): Position {
    if (page >= limits.documentPages) {
      throw refusal(413, "document_too_many_pages", { max: limits.documentPages });
    }
    for (const { drawings, height } of strips) {
      (this.pages[page] ??= []).push({ y, drawings });
      y += height;
    }
    return { page, y };
  }
}
