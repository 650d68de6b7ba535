import { dateOrderOf, decimalMarkOf } from "../../fields/written/conventions";
import type { DateOrder } from "../../fields/written/dates";
import type { DecimalMark } from "../../fields/written/numbers";
import { hintsAt } from "./heading-words";
import type { Profile } from "./profile";
import type { Table } from "./table";
import type { ColumnOrder } from "./written-cells";

/** Decides how a column writes numbers and dates: by its own cells, then by `locale`, then by the other columns. */

const otherMark = (mark: DecimalMark): DecimalMark => (mark === "." ? "," : ".");

/**
 * Beside `776`, the comma in `1,230` separates thousands. With fixed decimals the first would be `776,000`, and
 * without them the second would be `1,23`.
 */
function provenMark({ marks, numbers: { bare, beforeZero } }: Profile): DecimalMark | undefined {
  return (
    marks.likeliest ?? (beforeZero && bare.count > 0 && bare.longest <= 3 ? otherMark(beforeZero) : undefined)
  );
}

const hasYearFirst = (tag: string): boolean =>
  new Intl.DateTimeFormat(tag).formatToParts(0)[0]?.type === "year";

function unanimous<Way>(ways: (Way | undefined)[]): Way | undefined {
  const distinct = new Set(ways.filter((way) => way !== undefined));
  return distinct.size === 1 ? [...distinct][0] : undefined;
}

export class Conventions {
  private readonly fileMark?: DecimalMark;
  private readonly fileOrder?: DateOrder;

  constructor(
    private readonly table: Table,
    private readonly locale: string | undefined,
  ) {
    const profiles = table.columns.map(({ profile }) => profile);
    const amounts = profiles.filter(
      (profile) => profile.isAll("number") && !profile.numbers.isLikeCode && !this.hasStrayCommas(profile),
    );
    this.fileMark = unanimous(amounts.map(provenMark));
    this.fileOrder = unanimous(
      profiles.map((profile) =>
        profile.isAll("date", "datetime") && !profile.dates.mayBeYearFirst && !this.mayBeCodes(profile)
          ? profile.dates.orders.likeliest
          : undefined,
      ),
    );
  }

  /** A few cells such as `2,2` among whole numbers, in a file of commas, are more likely lists than amounts. */
  mayBeLists(profile: Profile): boolean {
    return this.hasStrayCommas(profile) && !this.locale && !this.fileMark;
  }

  /** A sort code such as `20-11-45` can be read as a date. Text loses nothing, whichever it is. */
  mayBeCodes(profile: Profile): boolean {
    const { heading = "" } = this.table.columns.find((column) => column.profile === profile) ?? {};
    const { dates } = profile;
    if (hintsAt(heading, "date")) return false;
    if (dates.mustBeYearFirst) return true;
    if (dates.isDashed && !dates.fitsYearFirst && dates.farAhead("dayFirst")) return true;
    return (dates.isDashed || dates.fitsYearFirst) && hintsAt(heading, "code");
  }

  /** Undefined if the user must be asked. For an integer field, `1,234` is not ambiguous. */
  decimalMark(profile: Profile, { isWhole = false } = {}): DecimalMark | undefined {
    const { firstAmbiguous, likeliest, isMixed } = profile.marks;
    const stated = this.locale ? decimalMarkOf(this.locale) : undefined;
    if (isMixed && stated) return stated;
    if (!firstAmbiguous) return likeliest ?? ".";
    const written = firstAmbiguous.includes(",") ? "," : ".";
    // Programs write `1.234` for a fraction. Workbooks, and files with semicolons or tabs, may mean 1234.
    const { format, delimiter = "" } = this.table.sheet;
    const isMachineMade = written === "." && format !== "xlsx" && ![";", "\t"].includes(delimiter);
    const known =
      likeliest ?? stated ?? (isMachineMade && !this.fileMark ? "." : (provenMark(profile) ?? this.fileMark));
    return known ?? (isWhole && !/[.,]000\D*$/.test(firstAmbiguous) ? otherMark(written) : undefined);
  }

  /** Undefined if the user must be asked. */
  dateOrder({ dates }: Profile): ColumnOrder | undefined {
    const { orders } = dates;
    if (dates.mustBeYearFirst || (dates.fitsYearFirst && this.locale && hasYearFirst(this.locale))) {
      return "yearFirst";
    }
    const stated = this.locale ? dateOrderOf(this.locale) : undefined;
    if (orders.isMixed && stated) return stated;
    if (dates.mayBeYearFirst && !stated && !this.fileOrder) return undefined;
    return orders.likeliest ?? stated ?? this.fileOrder ?? (orders.firstAmbiguous ? undefined : "dayFirst");
  }

  private hasStrayCommas({ numbers: { withComma, bare } }: Profile): boolean {
    return this.table.sheet.delimiter === "," && withComma > 0 && withComma * 10 < bare.count;
  }
}
