import { z } from "zod";
import { localeSchema } from "../../lib/fields/written/locale-schema";
import { checkShape } from "../../lib/http/body";
import { wordLongWork } from "../../lib/records/busy";
import type { Applied, ApplyOptions } from "../../lib/schema/apply";
import type { Sample } from "../../lib/schema/plan/steps";
import { wordSteps } from "../../lib/schema/plan/word-step";
import { say, terminalLocale, withSite } from "../terminal";

/** What the commands that change definitions print. */

function sampleLine({ title, before, after }: Sample): string {
  const outcome = after === undefined ? "computed" : after === null ? "empty" : JSON.stringify(after);
  return `  ${JSON.stringify(title)}: ${JSON.stringify(before)} → ${outcome}`;
}

/** Checks a command's options, and has the change tell of its progress. It needs an open site. */
export function withProgress(options: ApplyOptions): ApplyOptions {
  const { locale } = checkShape(z.object({ locale: localeSchema.optional() }), options);
  let shown = 0;
  const onProgress = (progress: number): void => {
    const tenths = Math.floor(progress * 10);
    if (tenths > shown) say(`Converting… ${(shown = tenths) * 10}%`);
  };
  let said = "";
  const onWait: ApplyOptions["onWait"] = (kind, model) => {
    const cause = wordLongWork(terminalLocale(), kind, model);
    if (cause !== said) say(`${(said = cause)} Waiting for it to finish…`);
  };
  return { ...options, locale, reader: terminalLocale(), onProgress, onWait };
}

export function printSteps(applied: Applied, { isUndo = false } = {}): void {
  for (const { message, losses = [], samples = [] } of wordSteps(applied, terminalLocale(), { isUndo })
    .steps) {
    console.log(message);
    for (const sample of losses) console.log(`${sampleLine(sample)} (loss)`);
    for (const sample of samples) console.log(sampleLine(sample));
  }
}

export function printOutcome({ change, steps }: Applied): void {
  if (steps.length === 0) console.log("Nothing to change.");
  else console.log(change ? `Applied as change ${change}.` : "This was a dry run, and nothing was changed.");
}

export async function report(
  options: ApplyOptions,
  work: (options: ApplyOptions) => Promise<Applied>,
  { isUndo = false } = {},
): Promise<void> {
  const applied = await withSite(() => work(withProgress(options)));
  printSteps(applied, { isUndo });
  printOutcome(applied);
}
