import { humanize } from "../../../i18n/text";
import type { Table } from "../../../models/tables";
import { snakeCase } from "../naming";
import { COMMON_WORDS } from "./words";

/** Shorter words of a database's own turn up inside others by chance. */
const SHORTEST_OWN_WORD = 4;

/** Splits `businessentityid` into its words, where all of it is common words or words that the database uses alone. */
export class Splitter {
  private readonly ownWords: Set<string>;

  constructor(tables: Table[]) {
    const names = tables.flatMap((table) => [table, ...table.columns].map(({ name }) => name));
    const words = names.flatMap((name) => snakeCase(name).split("_"));
    this.ownWords = new Set(words.filter(({ length }) => length >= SHORTEST_OWN_WORD));
  }

  label(name: string): string {
    if (/\s/.test(name.trim())) return humanize(name);
    return humanize(snakeCase(name).replace(/[a-z]{6,}/g, (word) => this.split(word).join("_")));
  }

  private isCommon(word: string): boolean {
    return [word, word.replace(/s$/, ""), word.replace(/es$/, ""), word.replace(/ies$/, "y")].some(
      (form) => COMMON_WORDS.has(form) && (form === word || form.length > 2),
    );
  }

  /** Into as few words as will do, each of which may split again. */
  private split(word: string): string[] {
    if (this.isCommon(word)) return [word];
    const best: (string[] | undefined)[] = [[]];
    for (let end = 1; end <= word.length; end += 1) {
      for (let start = end - 1; start >= 0; start -= 1) {
        const [before, piece] = [best[start], word.slice(start, end)];
        const isWord = this.isCommon(piece) || (piece !== word && this.ownWords.has(piece));
        // Many words begin or end as these do: `invoice`, `format`, `portion`.
        const isTooShort =
          piece.length < 3 && (start === 0 || (end === word.length && !/^(id|no|by)$/.test(piece)));
        if (before && isWord && !isTooShort && before.length + 1 < (best[end]?.length ?? Infinity)) {
          best[end] = [...before, piece];
        }
      }
    }
    return best[word.length]?.flatMap((piece) => this.split(piece)) ?? [word];
  }
}
