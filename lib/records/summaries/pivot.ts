import { createTranslator } from "next-intl";
import type { Actor } from "../../access/actor";
import { withReplica } from "../../db/replica";
import type { Locale } from "../../i18n/locale";
import { messagesIn } from "../../i18n/messages";
import { type Comparison, DEFAULT_PERIOD, type Period } from "../../models/views";
import type { Context } from "../../query/context";
import { ALL, hasMany, type Key, OTHER } from "../../query/groups";
import { rethrowTableError } from "../adopted/errors";
import { readingAsOf } from "../context";
import { yearBefore } from "./comparison";
import { type Figures, figuresIn } from "./figures";
import { groupFilter } from "./filters";
import { dimensionLabel, valueLabel } from "./labels";
import { type CheckedRequest, checkRequest, type Dimension, type SummaryRequest } from "./request";
import { type Side, tabulate } from "./tabulate";
import { yearEarlier, yearLater } from "./year-before";

/** A summary laid out in rows and columns, with their totals and labels: what charts and pivot tables show. */

export interface PivotRequest extends SummaryRequest {
  compare?: Comparison;
}

export interface Compared extends Figures {
  before?: Figures;
}

interface Picked {
  /** As in a summary. */
  value: unknown;
  /** Picks its records out of the list. Null for an "Other" that no formula can describe. */
  filter: string | null;
}

/** A row or a column, with its total. */
export interface Heading extends Picked, Figures {
  label: string;
  color?: string;
  /** It stands for all the values that are past the limit. */
  other?: true;
  before?: Picked & Figures;
}

export interface Cell extends Compared {
  /** Indexes into `rows` and `columns`. */
  row: number;
  column: number;
}

export interface DescribedDimension {
  label: string;
  period?: Period;
  /** A record can be under several of its values, so they do not add up to the total. */
  overlaps: boolean;
}

export interface Pivot {
  by?: DescribedDimension;
  split?: DescribedDimension;
  rows: Heading[];
  columns: Heading[];
  /** Only those that have records. */
  cells: Cell[];
  total: Compared;
  /** What takes the place of the list's filter for the year before. Absent if nothing is compared. */
  filterBefore?: string;
}

/** A heading, and its place in each year's table. */
interface Paired extends Picked {
  isOther?: boolean;
  place?: number;
  before: Picked & { place?: number };
}

/** The values that have records in either year. */
function pairedSides(dimension: Dimension, now?: Side, before?: Side): Paired[] {
  const { period } = dimension;
  const picked = (key: Key, value: unknown): Picked => ({
    value: period ? key : value,
    filter: groupFilter(dimension, key),
  });
  const pairs = new Map<Key, Paired>();
  for (const { key, value, place } of now?.members ?? []) {
    const earlier = key && period ? yearEarlier(key, period) : key;
    pairs.set(key, { ...picked(key, value), place, before: picked(earlier, value) });
  }
  for (const { key, value, place } of before?.members ?? []) {
    const later = key && period ? yearLater(key, period) : key;
    pairs.set(later, {
      ...(pairs.get(later) ?? picked(later, value)),
      before: { ...picked(key, value), place },
    });
  }
  const members = [...pairs.values()];
  const [other, otherBefore] = [now, before].map((side) => ({
    value: null,
    filter: side?.other?.filter ?? null,
  }));
  const rest =
    other && otherBefore && (now?.other ?? before?.other)
      ? [{ ...other, isOther: true, place: OTHER, before: { ...otherBefore, place: OTHER } }]
      : [];
  if (!period) return [...members, ...rest];
  // The records with no date come last, as "null" does after any digit.
  return [...rest, ...members.sort((a, b) => (String(a.value) < String(b.value) ? -1 : 1))];
}

/** `narrowed` may leave out further records, in both years. */
export async function pivotIn(
  context: Context,
  request: PivotRequest,
  checked: CheckedRequest,
  locale: Locale,
  narrowed = (asked: CheckedRequest): CheckedRequest => asked,
): Promise<Pivot> {
  const { catalog } = context;
  const t = createTranslator({
    locale: locale.language,
    messages: messagesIn(locale.language),
    namespace: "charts",
  });
  const now = await tabulate(context, narrowed(checked));
  const earlier = request.compare && (await yearBefore(context, request, checked, now));
  const before = earlier && (await tabulate(context, narrowed(earlier.request)));

  const nothing = figuresIn([], checked.totals);
  const whole = { place: ALL, before: { place: ALL } };
  const at = (
    down: Pick<Paired, "place"> & { before: Pick<Paired, "place"> },
    across: typeof down,
  ): Compared => ({
    ...(now.at(down.place, across.place) ?? nothing),
    ...(before && { before: before.at(down.before.place, across.before.place) ?? nothing }),
  });
  const [down, across] = checked.axes.map((dimension, index) => {
    const pairs = pairedSides(dimension, now.sides[index], before?.sides[index]);
    const headings = pairs.map((pair): Heading => {
      const { before: figuresBefore, ...figures } = index === 0 ? at(pair, whole) : at(whole, pair);
      const { value, filter, isOther } = pair;
      const name = isOther
        ? { label: t(dimension.period ? "earlier" : "other"), color: "gray", other: true as const }
        : valueLabel(catalog, dimension, value, locale);
      const compared = figuresBefore && {
        value: pair.before.value,
        filter: pair.before.filter,
        ...figuresBefore,
      };
      return { value, filter, ...name, ...figures, before: compared };
    });
    const label = dimensionLabel(catalog, checked.model, dimension, locale);
    return {
      pairs,
      headings,
      described: { label, period: dimension.period, overlaps: hasMany(dimension.value) },
    };
  });
  const cells = (down?.pairs ?? []).flatMap((one, row) =>
    (across?.pairs ?? []).flatMap((other, column) => {
      const figures = at(one, other);
      return figures.count > 0 || figures.before?.count ? { row, column, ...figures } : [];
    }),
  );
  return {
    by: down?.described,
    split: across?.described,
    rows: down?.headings ?? [],
    columns: across?.headings ?? [],
    cells,
    total: at(whole, whole),
    filterBefore: earlier?.formula,
  };
}

export async function pivot(
  actor: Actor,
  modelKey: string,
  request: PivotRequest,
  locale: Locale,
): Promise<Pivot> {
  const context = await withReplica(await readingAsOf(actor, request.asOf));
  return checkRequest(context, modelKey, request, DEFAULT_PERIOD)
    .then((checked) => pivotIn(context, request, checked, locale))
    .catch(rethrowTableError);
}
