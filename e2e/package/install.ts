import { execFile } from "node:child_process";
import { lstat, readdir, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { tempFolder } from "../../testing/temp-folder";

export const CHECKOUT = path.join(import.meta.dirname, "../..");

/** Without what `npm run` adds to the environment, as if it were typed. */
export async function shell(cwd: string, command: string, ...args: string[]) {
  const added = /^(npm_(?!config_(registry|cache|userconfig)$)|INIT_CWD$)/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !added.test(name)));
  const options = { cwd, env: env as NodeJS.ProcessEnv, maxBuffer: 2 ** 26 };
  return (await promisify(execFile)(command, args, options)).stdout.trim();
}

export async function pack(destination: string) {
  const printed = await shell(CHECKOUT, "npm", "pack", "--pack-destination", destination);
  return path.join(destination, printed.split("\n").at(-1)!);
}

/** All that is in a folder, by its path from there. */
export async function contentsOf(folder: string) {
  const names = (await readdir(folder, { recursive: true })).sort();
  return Promise.all(names.map(async (name) => ({ name, stats: await lstat(path.join(folder, name)) })));
}

/** The package as npm installs it, in a temporary folder outside the checkout. */
export class Install {
  private constructor(
    readonly folder: string,
    private readonly isGlobal: boolean,
  ) {}

  static async of(source: string, ...flags: string[]) {
    const folder = await tempFolder();
    await writeFile(path.join(folder, "package.json"), "{}");
    const isGlobal = flags.includes("--global");
    await shell(folder, "npm", "install", source, ...flags, ...(isGlobal ? ["--prefix", folder] : []));
    return new Install(folder, isGlobal);
  }

  get command() {
    return path.join(this.folder, this.isGlobal ? "bin" : "node_modules/.bin", "fieldhouse");
  }

  get package() {
    return path.join(this.folder, this.isGlobal ? "lib" : "", "node_modules/fieldhouse");
  }

  async makeReadOnly() {
    await shell(this.folder, "chmod", "-R", "a-w", ".");
  }

  /** Root writes through any mode, so this is what shows that nothing was written, even for a moment. */
  async state() {
    const contents = await contentsOf(this.folder);
    return contents.map(({ name, stats }) => `${name} ${stats.size} ${stats.ctimeMs}`);
  }

  async remove() {
    await shell(this.folder, "chmod", "-R", "u+w", ".");
    await rm(this.folder, { recursive: true });
  }
}
