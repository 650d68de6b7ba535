import path from "node:path";
import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { text } from "node:stream/consumers";
import { type Locale, localeFor } from "../lib/i18n/locale";
import { type OpenOptions, openSite } from "../lib/server/site";
import { settings, StartupError } from "../lib/settings";
import { siteTimeZone } from "../lib/store/time-zone";

/** Progress goes to standard error, which leaves standard output to a command's result. */
export function say(line: string): void {
  console.error(line);
}

export function terminalLocale(): Locale {
  return localeFor([], settings().language, siteTimeZone());
}

/** `npm run` moves to the package's folder, but a path means the folder that it was typed in. */
export function typedPath(file: string): string {
  const typedIn = process.env.npm_lifecycle_event === "fieldhouse" ? process.env.INIT_CWD : undefined;
  return path.resolve(typedIn ?? "", file);
}

export function fileError(verb: string, file: string): (error: NodeJS.ErrnoException) => never {
  return ({ code }) => {
    throw new StartupError(`Could not ${verb} ${file} (${code}).`);
  };
}

/** Asks a question on the terminal. Anything but a yes is a no, also the end of the input. */
export async function confirm(question: string): Promise<boolean> {
  process.stderr.write(`${question} [y/N] `);
  for await (const line of createInterface({ input: process.stdin, terminal: false })) {
    return /^y(es)?$/i.test(line.trim());
  }
  return false;
}

export async function askPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).replace(/\r?\n$/, "");
  process.stderr.write("Password: ");
  const noEcho = new Writable({ write: (_chunk, _encoding, done) => done() });
  const prompt = createInterface({ input: process.stdin, output: noEcho, terminal: true });
  const password = await prompt.question("");
  prompt.close();
  say("");
  return password;
}

export async function withSite<Result>(work: () => Promise<Result>, options?: OpenOptions): Promise<Result> {
  const site = await openSite(say, options);
  return work().finally(site.close);
}
