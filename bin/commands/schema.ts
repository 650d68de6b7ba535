import { readFile, writeFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { operator } from "../../lib/access/actor";
import { parseBody } from "../../lib/http/body";
import { stringifyJson } from "../../lib/json";
import { applyBlueprint, getCatalog } from "../../lib/schema/apply";
import { toBlueprint } from "../../lib/schema/export";
import { wordStep } from "../../lib/schema/word-step";
import { StartupError } from "../../lib/settings";
import { terminalLocale, typedPath, withSite } from "../terminal";

function fileError(verb: string, file: string): (error: NodeJS.ErrnoException) => never {
  return ({ code }) => {
    throw new StartupError(`Could not ${verb} ${file} (${code}).`);
  };
}

export async function exportSchema({ output }: { output?: string }): Promise<void> {
  const text = `${stringifyJson(toBlueprint(await withSite(() => getCatalog(operator))), 2)}\n`;
  if (output) await writeFile(typedPath(output), text).catch(fileError("write", output));
  else process.stdout.write(text);
}

export async function applySchema(file: string, { dryRun = false }: { dryRun?: boolean }): Promise<void> {
  const bytes = await (file === "-"
    ? buffer(process.stdin)
    : readFile(typedPath(file)).catch(fileError("read", file)));
  // PowerShell's `>` writes UTF-16.
  const blueprint = parseBody(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes));
  const { steps } = await withSite(() => applyBlueprint(operator, blueprint, { dryRun }));
  for (const step of steps) console.log(wordStep(step, terminalLocale()).message);
  if (steps.length === 0) console.log("Nothing to change.");
  else console.log(dryRun ? "This was a dry run, and nothing was changed." : "Applied.");
}
