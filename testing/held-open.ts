import { Readable } from "node:stream";
import { onTestFinished } from "vitest";
import { importFile } from "../lib/transfer/import";
import type { ImportOptions } from "../lib/transfer/import/options";
import { withSpooled } from "../lib/transfer/import/spool";
import { admin, english } from "./site";

/** Stops long work part-way, with its transaction open. A save that waits for it then never ends, and fails its test. */

export async function heldOpen<Result>(start: (pause: () => Promise<void>) => Promise<Result>) {
  let [paused, resume] = [() => {}, () => {}];
  const isPaused = new Promise<void>((resolve) => (paused = resolve));
  const mayGoOn = new Promise<void>((resolve) => (resume = resolve));
  const work = start(() => (paused(), mayGoOn));
  const finish = () => (resume(), work);
  onTestFinished(() =>
    finish().then(
      () => {},
      () => {},
    ),
  );
  await Promise.race([isPaused, work]);
  return finish;
}

/** An import that has saved all its rows, and has yet to finish. */
export const importHeldOpen = (model: string, contents: string, options: Partial<ImportOptions> = {}) =>
  heldOpen((pause) =>
    withSpooled(Readable.from([Buffer.from(contents)]), (file) =>
      importFile(admin, file, { model, ...options }, english, {
        onProgress: (fraction) => (fraction === 1 ? pause() : undefined),
      }),
    ),
  );

/** A CSV file of more than one batch. */
export const manyRows = (headings: string, row: (index: number) => string, count = 1_100) =>
  [headings, ...Array.from({ length: count }, (_, index) => row(index))].join("\n");
