import { execFile } from "node:child_process";
import { promisify } from "node:util";

const REPORT_PEAK = `data:text/javascript,process.on("exit",()=>process.stdout.write("peak "+process.resourceUsage().maxRSS))`;

export interface Cost {
  seconds: number;
  megabytes: number;
}

/** The time and the peak memory of a real command. */
export async function costOf(dataDir: string, ...command: string[]): Promise<Cost> {
  const began = performance.now();
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ["--import", REPORT_PEAK, "bin/fieldhouse.js", ...command],
    { env: { ...process.env, DATABASE_URL: "", FIELDHOUSE_DATA_DIR: dataDir } },
  );
  return {
    seconds: (performance.now() - began) / 1000,
    megabytes: Number(/peak (\d+)$/.exec(stdout)?.[1]) / 1024,
  };
}

export function worded({ seconds, megabytes }: Cost): string {
  return `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`;
}

export async function measure(dataDir: string, ...command: string[]): Promise<string> {
  return worded(await costOf(dataDir, ...command));
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}
