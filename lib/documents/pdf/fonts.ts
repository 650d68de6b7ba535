import { readFile } from "node:fs/promises";
import { create, type Font } from "fontkit";
import { FONT_FILES } from "./font-files.js";

export type FontName = keyof typeof FONT_FILES;

export type Script = "latin" | "arabic";

export interface Fonts {
  files: [FontName, Buffer][];
  /** The code points that each has a glyph for. Its bold has the same. */
  characters: Record<Script, Set<number>>;
}

const LAM_ALEF = /\u0644\p{M}*[\u0622\u0623\u0625\u0627\u0671]/u;

/** Readers copy a ligature's letters in the wrong order, so Arabic words have none unless the script demands one. */
export function shapingOf(text: string, font: FontName): PDFKit.Mixins.TextOptions {
  if (!font.startsWith("arabic") || LAM_ALEF.test(text)) return {};
  // PDFKit hands these to fontkit, which also takes a map.
  return { features: { liga: false, rlig: false } as unknown as PDFKit.Mixins.OpenTypeFeatures[] };
}

let loaded: Promise<Fonts> | undefined;

async function readFonts(): Promise<Fonts> {
  // Hidden from the bundlers, which would take the fonts for scripts.
  const { resolve } = process.getBuiltinModule("module").createRequire(import.meta.url);
  const read = (name: FontName): Promise<Buffer> =>
    readFile(/* turbopackIgnore: true */ resolve(FONT_FILES[name]));
  const charactersOf = async (name: FontName): Promise<Set<number>> => {
    const font = create(await read(name)) as Font;
    return new Set(font.characterSet.filter((code) => font.hasGlyphForCodePoint(code)));
  };
  const names = Object.keys(FONT_FILES) as FontName[];
  return {
    files: await Promise.all(
      names.map(async (name): Promise<[FontName, Buffer]> => [name, await read(name)]),
    ),
    characters: { latin: await charactersOf("latin"), arabic: await charactersOf("arabic") },
  };
}

export function loadFonts(): Promise<Fonts> {
  return (loaded ??= readFonts().catch((error: unknown) => {
    loaded = undefined;
    throw error;
  }));
}
