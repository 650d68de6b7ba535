import { execFileSync } from "node:child_process";

export interface Footprint {
  pid: number;
  /** Fieldhouse's command, such as `start` or `web`. */
  command: string;
  /** Resident. */
  megabytes: number;
}

/** Fieldhouse's first process, and those that it has started. */
export function footprints(parent: number): Footprint[] {
  const lines = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,rss=,args="], { encoding: "utf8" }).split(
    "\n",
  );
  return lines
    .map((line) => line.trim().split(/\s+/))
    .filter((words) => words.slice(0, 2).includes(String(parent)))
    .map(([pid, , kilobytes, ...args]) => ({
      pid: Number(pid),
      command: args.at(-1) ?? "",
      megabytes: Number(kilobytes) / 1024,
    }));
}
