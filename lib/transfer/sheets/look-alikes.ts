import iconv from "iconv-lite";

/** The same bytes can spell ordinary words in two code pages, as `Peña` and `Peńa`. No detector can know which is meant. */

export interface Reading {
  encoding: string;
  example: string;
}

/** Code pages that the detector passes over, with their everyday letters that others read differently. */
const RIVALS: Record<string, RegExp> = {
  "windows-1252": /[àãåèêìïñòøù£]/i,
  "windows-1254": /[şŞığĞİ]/,
};

const EXAMPLES = 3;

/** The guess and then a rival, if the words read well in both and not alike. Otherwise nothing. */
export function lookAlikes(words: Buffer[], guess: string): Reading[] {
  const read = (encoding: string): string[] => words.map((word) => iconv.decode(word, encoding));
  const guessed = read(guess);
  for (const [encoding, letters] of guess.startsWith("utf") ? [] : Object.entries(RIVALS)) {
    const pairs = read(encoding).flatMap((word, index) => {
      const other = guessed[index] ?? "";
      return word === other ? [] : [[other, word] as const];
    });
    const readsWell = ([other, word]: readonly [string, string]): boolean =>
      other.length === word.length &&
      [...word].every((letter, at) => letter === other[at] || letters.test(letter));
    if (pairs.length === 0 || !pairs.every(readsWell)) continue;
    const shown = [...new Map(pairs)].slice(0, EXAMPLES);
    return [guess, encoding].map((name, side) => ({
      encoding: name,
      example: shown.map((pair) => pair[side]).join(", "),
    }));
  }
  return [];
}
