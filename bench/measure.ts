import { execFile } from "node:child_process";
import { promisify } from "node:util";

const REPORT_PEAK = `data:text/javascript,process.on("exit",()=>process.stdout.write("peak "+process.resourceUsage().maxRSS))`;

/** The time and the peak memory of a real command. */
export async function measure(dataDir: string, ...command: string[]): Promise<string> {
  const began = performance.now();
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ["--import", REPORT_PEAK, "bin/fieldhouse.js", ...command],
    { env: { ...process.env, DATABASE_URL: "", FIELDHOUSE_DATA_DIR: dataDir } },
  );
  const megabytes = Number(/peak (\d+)$/.exec(stdout)?.[1]) / 1024;
  return `${((performance.now() - began) / 1000).toFixed(1)} s, ${megabytes.toFixed(0)} MB`;
}
