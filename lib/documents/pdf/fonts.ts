import { readFile } from "node:fs/promises";
import { create, type Font } from "fontkit";
import { FONT_FILES } from "./font-files.js";
import { type SystemFont, systemFontsFor } from "./system-fonts";

type OwnFontName = keyof typeof FONT_FILES;

export type FontName = OwnFontName | SystemFont["name"];

export type Script = "latin" | "arabic";

interface OwnFonts {
  files: [OwnFontName, Buffer][];
  /** The code points that each has a glyph for. Its bold has the same. */
  characters: Record<Script, Set<number>>;
}

export interface Fonts extends OwnFonts {
  system: Record<"regular" | "bold", SystemFont[]>;
}

const UNDRAWN = /[\p{Z}\p{Cc}\p{Default_Ignorable_Code_Point}]/u;

const LAM_ALEF = /\u0644\p{M}*[\u0622\u0623\u0625\u0627\u0671]/u;

/** Readers copy a ligature's letters in the wrong order, so Arabic words have none unless the script demands one. */
export function shapingOf(text: string, font: FontName): PDFKit.Mixins.TextOptions {
  if (!font.startsWith("arabic") || LAM_ALEF.test(text)) return {};
  // PDFKit hands these to fontkit, which also takes a map.
  return { features: { liga: false, rlig: false } as unknown as PDFKit.Mixins.OpenTypeFeatures[] };
}

let loaded: Promise<OwnFonts> | undefined;

async function readFonts(): Promise<OwnFonts> {
  // Hidden from the bundlers, which would take the fonts for scripts.
  const { resolve } = process.getBuiltinModule("module").createRequire(import.meta.url);
  const read = (name: OwnFontName): Promise<Buffer> =>
    readFile(/* turbopackIgnore: true */ resolve(FONT_FILES[name]));
  const charactersOf = async (name: OwnFontName): Promise<Set<number>> => {
    const font = create(await read(name)) as Font;
    return new Set(font.characterSet.filter((code) => font.hasGlyphForCodePoint(code)));
  };
  const names = Object.keys(FONT_FILES) as OwnFontName[];
  return {
    files: await Promise.all(
      names.map(async (name): Promise<[OwnFontName, Buffer]> => [name, await read(name)]),
    ),
    characters: { latin: await charactersOf("latin"), arabic: await charactersOf("arabic") },
  };
}

function ownFonts(): Promise<OwnFonts> {
  return (loaded ??= readFonts().catch((error: unknown) => {
    loaded = undefined;
    throw error;
  }));
}

/** The package's fonts, and the server's for those of the text's characters that they lack. */
export async function fontsFor(text: string): Promise<Fonts> {
  const own = await ownFonts();
  const { latin, arabic } = own.characters;
  const codes = [...new Set(text)]
    .filter((character) => !UNDRAWN.test(character))
    .map((character) => character.codePointAt(0) ?? 0);
  const lacking = new Set(codes.filter((code) => !latin.has(code) && !arabic.has(code)));
  const [regular, bold] = await Promise.all([systemFontsFor(lacking, false), systemFontsFor(lacking, true)]);
  return { ...own, system: { regular, bold } };
}
