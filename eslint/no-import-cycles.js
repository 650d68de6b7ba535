import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import ts from "typescript";

// `import/no-cycle` skips imports of types, and those are how circles have crept in here.

const ROOT = path.join(import.meta.dirname, "..");
const { config } = ts.readConfigFile(path.join(ROOT, "tsconfig.json"), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent({ ...config, include: [] }, ts.sys, ROOT);

/** The project's own files that a text imports, each with the position of its import. */
function importsIn(file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    if (!/^(\.|@\/)/.test(fileName)) return [];
    const resolved = ts.resolveModuleName(fileName, file, options, ts.sys).resolvedModule;
    const target = resolved && path.resolve(resolved.resolvedFileName);
    return target && !target.endsWith(".json") ? { target, pos } : [];
  });
}

const cache = new Map();

/** An editor keeps this module loaded, so a file that has changed is read again. */
function targetsOf(file) {
  const changed = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined) return [];
  if (cache.get(file)?.changed !== changed) {
    const targets = importsIn(file, readFileSync(file, "utf8")).map(({ target }) => target);
    cache.set(file, { changed, targets });
  }
  return cache.get(file).targets;
}

/** A chain of imports from one file to another, if there is one. It skips the files in `seen`, and adds to them. */
function chainBetween(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of targetsOf(from)) {
    const chain = chainBetween(next, to, seen);
    if (chain) return [from, ...chain];
  }
  return undefined;
}

/** An ESLint rule: no file may import itself through others, whether by value, by type or with `import()`. */
export const noImportCycles = {
  meta: { type: "problem", schema: [], messages: { cycle: "Circular import: {{chain}}" } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      const seen = new Set();
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const files = chainBetween(target, filename, seen);
        if (!files) continue;
        const chain = [filename, ...files].map((file) => path.relative(ROOT, file)).join(" → ");
        context.report({ loc: sourceCode.getLocFromIndex(pos), messageId: "cycle", data: { chain } });
      }
    },
  }),
};
