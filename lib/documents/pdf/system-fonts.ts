import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { promisify } from "node:util";

/** A font of the server's, for characters that the package's own lack. */
export interface SystemFont {
  name: `system ${string}`;
  file: Buffer;
  /** Its name in a file that holds several. */
  face?: string;
  /** Those of the wanted code points that it has. */
  characters: Set<number>;
}

/** Fontconfig prints each font on a line. Its characters are ranges in hexadecimal, such as `20-7e a0`. */
const FORMAT = "%{file}\t%{postscriptname}\t%{color}\t%{variable}\t%{charset}\n";

/** The best first, and none on a server without Fontconfig. */
async function installedFonts(isBold: boolean): Promise<string[][]> {
  const pattern = `sans-serif:${isBold ? "bold" : "regular"}`;
  const { stdout } = await promisify(execFile)("fc-match", ["--sort", "--format", FORMAT, pattern], {
    maxBuffer: 32 * 1024 * 1024,
  }).catch(() => ({ stdout: "" }));
  return stdout.split("\n").map((line) => line.split("\t"));
}

function* codesIn(charset: string): Generator<number> {
  for (const range of charset.split(" ")) {
    const [first = 0, last = first] = range.split("-").map((hex) => parseInt(hex, 16));
    for (let code = first; code <= last; code++) yield code;
  }
}

/** Fonts that between them have as many of the code points as the server can draw. */
export async function systemFontsFor(wanted: Set<number>, isBold: boolean): Promise<SystemFont[]> {
  if (wanted.size === 0) return [];
  const [fonts, lacking]: [SystemFont[], Set<number>] = [[], new Set(wanted)];
  for (const [path = "", face, color, variable, charset = ""] of await installedFonts(isBold)) {
    if (lacking.size === 0) break;
    // PDFKit embeds only plain outlines.
    if (!/\.(ttf|otf|ttc)$/i.test(path) || color === "True" || variable === "True") continue;
    const codes = [...codesIn(charset)].filter((code) => wanted.has(code));
    if (codes.filter((code) => lacking.delete(code)).length === 0) continue;
    fonts.push({
      name: `system ${face}`,
      file: await readFile(/* turbopackIgnore: true */ path),
      face: /\.ttc$/i.test(path) ? face : undefined,
      characters: new Set(codes),
    });
  }
  return fonts;
}
