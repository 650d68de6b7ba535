import {
  type Convention,
  conventionOf,
  describeAmbiguity,
  Evidence,
  readingsOf,
  writtenKind,
} from "../../fields/written/conventions";
import { named } from "../../i18n/text";
import type { Field } from "../../models/definitions";
import type { Problem } from "../../problems";

/** Decides, as an import does for a column, how the texts that become a field's numbers or dates are written. */
export class ConventionChoice {
  private readonly seen = new Evidence<Convention>();
  private readonly guessed = new Evidence<Convention>();

  constructor(
    private readonly field: Field,
    private readonly locale: string | undefined,
  ) {}

  /** By the texts that can be read in only one way, and by the locale where there are none or they disagree. */
  get convention(): Convention | undefined {
    const { likeliest, isMixed, only } = this.seen;
    const stated = this.locale ? conventionOf(this.field, this.locale) : undefined;
    const isTied = isMixed && new Set(Object.values(only)).size === 1;
    return isMixed && (stated || isTied) ? stated : (likeliest ?? stated);
  }

  /** Call this for every text, before any is converted. */
  see(text: string): void {
    this.seen.note(text, readingsOf(this.field, text) ?? {});
  }

  /** Call this for each text that a current record's new value comes from. */
  use(text: string): void {
    if (!this.convention) this.guessed.note(text, readingsOf(this.field, text) ?? {});
  }

  /** The question to ask, if a text that can be read in two ways was used with nothing to settle it. */
  problems(path: string): Problem[] {
    const [kind, example] = [writtenKind(this.field), this.guessed.firstAmbiguous];
    if (!kind || example === undefined) return [];
    const code = kind === "number" ? "ambiguous_numbers" : "ambiguous_dates";
    return [
      { path, code, params: { field: named(this.field), example }, doubt: describeAmbiguity(kind, example) },
    ];
  }
}
