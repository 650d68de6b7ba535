import { stopSignal } from "../lib/server/stop-signal";
import { StartupError } from "../lib/settings";
import type { Progress, Watched } from "../lib/transfer/progress";

const REDRAW_MS = 100;
const NEW_LINE_MS = 5_000;

/** On a terminal each stage is one line that counts up. In a log it is a line every few seconds. */
function showProgress(): Progress {
  const { stderr } = process;
  let shown = { stage: "", percent: 0, at: 0 };
  return (stage, fraction) => {
    const next = { stage, percent: Math.floor(fraction * 100), at: Date.now() };
    const isDue = next.percent === 100 || next.at - shown.at >= (stderr.isTTY ? REDRAW_MS : NEW_LINE_MS);
    if (stage === shown.stage && (next.percent === shown.percent || !isDue)) return;
    shown = next;
    const line = `${stage}: ${next.percent}%`;
    if (!stderr.isTTY) stderr.write(`${line}\n`);
    // The cursor is left at the start of the line, so that whatever is printed next takes its place.
    else stderr.write(`\x1b[K${line}${next.percent === 100 ? "\n" : "\r"}`);
  };
}

/** For long work: shows how far it has got, and lets Ctrl-C end it in good order. */
export function watchedFromTerminal(): Required<Watched> {
  const controller = new AbortController();
  stopSignal().addEventListener("abort", () => controller.abort(new StartupError("Stopped before the end.")));
  return { progress: showProgress(), signal: controller.signal };
}
