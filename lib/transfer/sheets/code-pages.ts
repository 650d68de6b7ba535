import iconv from "iconv-lite";

/**
 * Tells one-byte code pages apart by whether the words that they give could be written in some language. Detectors
 * that count letter groups need running prose, and a table has names.
 */

const LETTERS: Record<string, RegExp> = {
  de: /[äöüß]/,
  fr: /[àâæçéèêëîïôœùûüÿ]/,
  es: /[áéíñóúüªº]/,
  pt: /[áàâãçéêíóôõúªº]/,
  it: /[àèéìòù]/,
  sv: /[åäöéæø]/,
  is: /[áéíóúýðþæö]/,
  pl: /[ąćęłńóśźż]/,
  cs: /[áčďéěíňóřšťúůýž]/,
  sk: /[áäčďéíľĺňóôŕšťúýž]/,
  hu: /[áéíóöőúüű]/,
  ro: /[ăâîşţ]/,
  hr: /[čćđšž]/,
  tr: /[çğıöşü\u0307]/,
  lt: /[ąčęėįšųūž]/,
  lv: /[āčēģīķļņšūž]/,
  ru: /[а-яёіїєґўјљњ]/,
  el: /[ά-ώ]/,
  he: /[א-ת]/,
  ar: /[\u0621-\u0652]/,
};

const WESTERN = ["de", "fr", "es", "pt", "it", "sv", "is"];
const CENTRAL = ["pl", "cs", "sk", "hu", "ro", "hr", "de"];

/** The more common code pages come first, and win a tie. */
const CODE_PAGES: Record<string, string[]> = {
  "windows-1252": WESTERN,
  "windows-1250": CENTRAL,
  "iso-8859-2": CENTRAL,
  "windows-1251": ["ru"],
  "iso-8859-15": WESTERN,
  "windows-1254": ["tr"],
  "windows-1257": ["lt", "lv"],
  "windows-1253": ["el"],
  "windows-1256": ["ar"],
  "windows-1255": ["he"],
  "koi8-r": ["ru"],
  macintosh: WESTERN,
  cp850: WESTERN,
  cp852: CENTRAL,
};

// These may stand beside a word or a number, but not between letters.
const SIGNS = /[€£¥©®™°§±×·•…«»„“”‘‚¿¡²³µ½¼¾]/g;

function isPlausible(word: string, letters: RegExp): boolean {
  if (/\p{L}[€£¥©®™°§±×•…«»„“”‘‚¿¡²³½¼¾]\p{L}|^[£¥³¼¾]\p{L}|\p{L}[£¥¿¼¾]|\p{L}{3}[³±]/u.test(word)) {
    return false;
  }
  const bare = word.replace(SIGNS, "");
  const foreign = [...bare.toLowerCase()].filter((letter) => letter > "\x7f");
  if (!foreign.every((letter) => letters.test(letter)) || /\p{Ll}(?![A-Z])\p{Lu}/u.test(bare)) return false;
  const isLatin = /\p{Script=Latin}/u.test(foreign.join(""));
  // A long Latin word is never all accented letters, and a word in another script has no Latin letters.
  return isLatin
    ? foreign.length < 5 || foreign.length < bare.length
    : foreign.length === 0 || !/[a-z]/i.test(bare);
}

/** `hints` are languages, the likeliest first. They decide only between pages that read equally well. */
export function likeliestCodePage(sample: Buffer, hints: string[]): string {
  const found = sample.toString("latin1").match(/[a-z]*[\x80-\xff][a-z\x80-\xff]*/gi) ?? [];
  const text = Buffer.from([...new Set(found)].slice(0, 500).join(" "), "latin1");
  const scored = Object.entries(CODE_PAGES).map(([name, languages]) => {
    const words = iconv.decode(text, name).split(/[ \u00a0’–—]/);
    const fits = (word: string, language: string): boolean => isPlausible(word, LETTERS[language] ?? /$^/);
    const inAny = words.filter((word) => languages.some((language) => fits(word, language))).length;
    const inOne = Math.max(
      ...languages.map((language) => words.filter((word) => fits(word, language)).length),
    );
    const hint = hints.findIndex((language) => languages.includes(language));
    // A file may hold names from many countries, so fitting any language counts for more than fitting one.
    return { name, score: (4 * inAny + inOne) / words.length, hint: hint < 0 ? hints.length : hint };
  });
  return scored.toSorted((a, b) => b.score - a.score || a.hint - b.hint)[0]?.name ?? "windows-1252";
}
