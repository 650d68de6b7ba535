import { Command, Option } from "commander";
import { isOutage } from "../lib/db/outages";
import { Refusal, type WordedProblem } from "../lib/problems";
import { wordProblem } from "../lib/i18n/messages";
import { BACKGROUND_COMMAND } from "../lib/server/background";
import { ensureBuild } from "../lib/server/build";
import { WEB_COMMAND } from "../lib/server/processes/cluster";
import { setV8Flags } from "../lib/server/v8-flags";
import { StartupError } from "../lib/settings";
import { backupCommand, restoreCommand } from "./commands/backup";
import { backgroundCommand, webCommand } from "./commands/children";
import { acceptSettingsCommand, claimFilesCommand } from "./commands/copies";
import { doctorCommand } from "./commands/doctor";
import { forgetHooksCommand } from "./commands/hooks";
import { applySchema, diffSchema, printJsonSchema } from "./commands/promotion";
import { adoptSchemas, exportSchema, logSchema, undoSchema } from "./commands/schema";
import { start } from "./commands/start";
import { exportCommand, importCommand } from "./commands/transfer";
import {
  createUserCommand,
  disableTwoFactorCommand,
  inviteUserCommand,
  listUsersCommand,
  resetPasswordCommand,
  setActiveCommand,
  setRolesCommand,
} from "./commands/user";
import { verifyCommand } from "./commands/verify";
import { say, terminalLocale } from "./terminal";
import { loadConfig } from "../lib/extensions/load";
import { typesCommand } from "./commands/types";

function addUserCommands(user: Command): void {
  const account = (name: string, description: string): Command =>
    user
      .command(name)
      .description(description)
      .requiredOption("--email <address>", "the address to sign in with");
  const newAccount = (name: string, description: string): Command =>
    account(name, description)
      .option("--name <name>", "the name to show (default: the start of the address)")
      .option("--role <roles...>", "`admin`, or the keys of other roles; a user with none has no access")
      .option("--values <json>", "the values of custom fields, as a JSON object");
  const password = new Option(
    "--password <password>",
    "if left out, it is asked for or read from standard input",
  );
  newAccount("create", "add a user").addOption(password).action(createUserCommand);
  newAccount("invite", "add a user, and print a link at which they choose a password").action(
    inviteUserCommand,
  );
  account("reset-password", "set a user's password and end their sessions")
    .addOption(password)
    .addOption(new Option("--link", "print a link at which they choose it instead").conflicts("password"))
    .action(resetPasswordCommand);
  account("set-roles", "replace a user's roles")
    .argument("[roles...]", "their keys; none takes all access away")
    .action(setRolesCommand);
  account("deactivate", "stop a user's sessions, keys and sign-ins").action((options) =>
    setActiveCommand(options, false),
  );
  account("activate", "let a deactivated user in again").action((options) => setActiveCommand(options, true));
  account("disable-two-factor", "turn off a second factor that was lost").action(disableTwoFactorCommand);
  user
    .command("list")
    .description("print each user's id, address, name, roles and state")
    .action(listUsersCommand);
}

function addTransferCommands(fieldhouse: Command): void {
  const transfer = (name: string, description: string): Command =>
    fieldhouse
      .command(name)
      .description(description)
      .argument("<model>", "its key")
      .option("--locale <tag>", "how numbers and dates are written, such as de or en-US")
      .option("--time-zone <zone>", "of times that have no offset (default: the site's)");
  transfer("import", "add or update records from CSV, XLSX, XLS, ODS or JSON Lines, all or nothing")
    .argument("<file>", "the file, or - for standard input")
    .option("--new", "make the model, with a field for each column")
    .option("--match <fields>", "update the records that have the same values in these, such as code,year")
    .option("--keep-numbers", "give new records the sequence numbers that the file has")
    .option("--no-automations", "set off none")
    .option("--dry-run", "check everything, list what would change, and store nothing")
    .option("--sheet <sheet>", "a workbook's sheet, by name or number")
    .option("--header <row>", "the row that has the headings, a range such as 1-2, or 0 for none")
    .option("--keep-rows <rows>", "import these, though they look like totals or notes, such as 4,9-12")
    .option("--skip-rows <rows>", "leave these out")
    .option("--unclear-rows <answer>", "keep or skip the other rows that may not be records")
    .option("--encoding <name>", "such as windows-1250")
    .option("--columns <json>", "corrections by column letter")
    .action(importCommand);
  transfer("export", "write a model's records as CSV, XLSX or JSON Lines")
    .option("-o, --output <file>", "write to a file instead of standard output")
    .option("--format <format>", "csv, xlsx or jsonl (default: by the file's name, or csv)")
    .option("--filter <formula>", "only the records that match")
    .option("--search <words>", "only the records that have these words")
    .option("--sort <fields>", "such as -total,name")
    .option("--fields <fields>", "only these, in this order")
    .option("--as-of <moment>", "the records as they were then")
    .action(exportCommand);
}

/** These write no record, and must work when the configuration file does not. `doctor` loads it by itself. */
const WITHOUT_CONFIG = [
  ...["backup", "restore", "verify", "export", "log", "list", "types"],
  ...["build", "doctor", "accept-settings", "claim-files", "forget-hooks"],
];

function program(): Command {
  const fieldhouse = new Command("fieldhouse").description("A self-hosted back office.");
  fieldhouse.hook("preAction", async (_, command) => {
    if (!WITHOUT_CONFIG.includes(command.name())) await loadConfig();
  });
  fieldhouse
    .command("start")
    .description("serve the site, starting and migrating its database")
    .option("--demo", "load the example app")
    .option("--dev", "serve the sources with hot reloading, for contributors")
    .action(start);
  fieldhouse.command(BACKGROUND_COMMAND, { hidden: true }).action(backgroundCommand);
  fieldhouse.command(WEB_COMMAND, { hidden: true }).action(webCommand);
  fieldhouse
    .command("build")
    .description("build the app now, if its sources have changed, rather than at the next start")
    .action(() => ensureBuild(say));

  addUserCommands(fieldhouse.command("user").description("manage those who can sign in"));

  const schema = fieldhouse.command("schema").description("read and change the definitions");
  schema
    .command("export")
    .description("print the definitions as a blueprint")
    .option("-o, --output <file>", "write it to a file instead")
    .action(exportSchema);
  const change = (name: string, description: string): Command =>
    schema
      .command(name)
      .description(description)
      .option("--dry-run", "show the steps and change nothing")
      .option("--allow-loss", "go ahead even if some values do not convert, or --exact removes data")
      .option("--locale <tag>", "how text that becomes numbers or dates is written, such as de-DE");
  change("apply", "merge a blueprint into the definitions, all or nothing")
    .argument("<file>", "the blueprint, or - for standard input")
    .option("--exact", "make the site equal to the file: also remove, clear and reorder")
    .action(applySchema);
  schema
    .command("diff")
    .description("print how a blueprint differs from the site, and exit with 2 if it does")
    .argument("<file>", "the blueprint, or - for standard input")
    .action(diffSchema);
  change("undo", "take a change of the definitions back")
    .argument("<change>", "its number in the log")
    .action(undoSchema);
  schema
    .command("adopt")
    .description("make models of existing tables, or bring their models up to date")
    .argument("[schemas...]", "the schemas that have them (default: public, or those of the Prisma schema)")
    .option("--table <tables...>", "only these tables")
    .option("--prisma <file>", "also read a Prisma schema: its file, or a folder of them")
    .option("--link <name>", "those of the server that FIELDHOUSE_LINK_<NAME> names")
    .option("--dry-run", "show the steps and change nothing")
    .action(adoptSchemas);
  schema
    .command("json-schema")
    .description("print the JSON Schema of blueprints, by which an editor completes them")
    .action(printJsonSchema);
  schema.command("log").description("list the latest changes of the definitions").action(logSchema);

  fieldhouse
    .command("types")
    .description("print TypeScript types for the models, for hooks and the client")
    .option("-o, --output <file>", "write them to a file instead, such as fieldhouse-types.d.ts")
    .action(typesCommand);
  fieldhouse
    .command("forget-hooks")
    .description("let records be saved without the hooks of a configuration file that is gone")
    .action(forgetHooksCommand);

  addTransferCommands(fieldhouse);

  fieldhouse
    .command("backup")
    .description("write the whole site to one archive, even while it is in use")
    .argument("<file>", "the archive; one that exists is replaced once the new one is complete")
    .action(backupCommand);
  fieldhouse
    .command("restore")
    .description("fill an empty site from an archive, all or nothing")
    .argument("<file>", "an archive that `backup` wrote, in this release or an earlier one")
    .action(restoreCommand);
  fieldhouse
    .command("verify")
    .description("check every record against the definitions, and fail if any has a fault")
    .action(verifyCommand);
  fieldhouse
    .command("doctor")
    .description("report on versions, disk, backups, jobs and settings, and fail if something needs doing")
    .option("--json", "print the report as the API gives it")
    .action(doctorCommand);
  fieldhouse
    .command("accept-settings")
    .description(
      "let the next start have another secret or storage, even if second factors or files are lost",
    )
    .action(acceptSettingsCommand);
  fieldhouse
    .command("claim-files")
    .description("after moving the database, take over the stored files rather than copy them")
    .action(claimFilesCommand);
  return fieldhouse;
}

function explain(error: unknown): unknown {
  if (error instanceof StartupError) return error.message;
  if (isOutage(error)) return "The connection to the database was lost.";
  if (!(error instanceof Refusal)) return error;
  const problems = error.problems.map((problem) => wordProblem(problem, terminalLocale()));
  const placeOf = ({ path, row, column }: WordedProblem): string =>
    !row ? path : column ? column + row : `Row ${row}`;
  return problems.map((problem) => [placeOf(problem) || [], problem.message].flat().join(": ")).join("\n");
}

export async function main(argv: string[]): Promise<never> {
  setV8Flags();
  try {
    await program().parseAsync(argv);
  } catch (error) {
    console.error(explain(error));
    process.exitCode = 1;
  }
  // Next keeps timers of its own running, so the process is ended once its output has drained.
  await new Promise((resolve) => process.stdout.write("", resolve));
  process.exit();
}
