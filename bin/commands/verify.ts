import { operator } from "../../lib/access/actor";
import { wordProblem } from "../../lib/i18n/messages";
import { StartupError } from "../../lib/settings";
import { verify } from "../../lib/transfer/verify";
import type { Fault } from "../../lib/transfer/verify/fault";
import { watchedFromTerminal } from "../progress";
import { terminalLocale, withSite } from "../terminal";

function print({ model, record, ...problem }: Fault): void {
  const { path, message } = wordProblem(problem, terminalLocale());
  const place = [model, record && `#${record}`, path].filter(Boolean).join(" ");
  console.log(place ? `${place}: ${message}` : message);
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export async function verifyCommand(): Promise<void> {
  const watched = watchedFromTerminal();
  const { records, faults } = await withSite(() => verify(operator, print, watched), {
    leavesTextOrder: true,
  });
  if (faults > 0) {
    throw new StartupError(`Found ${counted(faults, "fault")} in ${counted(records, "record")}.`);
  }
  console.log(`Found no faults in ${counted(records, "record")}.`);
}
