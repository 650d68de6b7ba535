import { formatSize } from "../../lib/fields/file";
import { localeFor } from "../../lib/i18n/locale";
import type { SystemReport } from "../../lib/server/system";
import { examineSite } from "../../lib/server/system/examine";
import { StartupError } from "../../lib/settings";
import { say } from "../terminal";

const size = (bytes: number): string => formatSize(bytes, localeFor([], "en", "UTC"));

function print({
  versions,
  timeZone,
  disk,
  databaseBytes,
  lastBackup,
  instances,
  running,
  code,
  findings,
}: SystemReport): void {
  const isOpen = databaseBytes !== null;
  const facts = {
    Fieldhouse: versions.fieldhouse,
    "Node.js": versions.node,
    PostgreSQL: versions.postgres,
    "Time zone": timeZone?.name,
    Database: isOpen && size(databaseBytes),
    Disk: disk && `${size(disk.freeBytes)} free of ${size(disk.totalBytes)} at ${disk.path}`,
    "Last backup": isOpen && (lastBackup ? `${lastBackup.at} (${size(lastBackup.bytes)})` : "none"),
    Instances: isOpen && (instances.join(", ") || "none"),
    "Long work": running.map(({ message }) => message).join(" "),
    Config: code?.file,
    Hooks: code?.hooks.join(", "),
    Steps: code?.steps.join(", "),
    Types: code?.types.join(", "),
  };
  for (const [name, value] of Object.entries(facts)) if (value) console.log(`${name.padEnd(13)}${value}`);
  for (const { level, message, remedy } of findings) {
    console.log(`\n${level === "problem" ? "Problem:" : "Advice: "} ${message}\n         ${remedy}`);
  }
}

export async function doctorCommand({ json }: { json?: boolean }): Promise<void> {
  const report = await examineSite(say);
  if (json) console.log(JSON.stringify(report, null, 2));
  else print(report);
  const count = report.findings.filter(({ level }) => level === "problem").length;
  if (count > 0) throw new StartupError(`\nFound ${count} ${count === 1 ? "problem" : "problems"}.`);
  if (!json) console.log("\nFound no problems.");
}
