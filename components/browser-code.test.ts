import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";

function clientComponents() {
  return ["app", "components"]
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)),
    )
    .filter((file) => /\.tsx?$/.test(file) && readFileSync(file, "utf8").startsWith('"use client"'));
}

/** Every file and package that the entries import, each with a chain of imports that leads to it. */
async function reachedFrom(entryPoints: string[]) {
  const { metafile } = await build({
    entryPoints,
    bundle: true,
    packages: "external",
    platform: "node",
    loader: { ".css": "empty" },
    metafile: true,
    write: false,
    outdir: "unwritten",
  });
  const chains = new Map(entryPoints.map((file) => [file, file]));
  for (const [file, chain] of chains) {
    for (const { path } of metafile.inputs[file]?.imports ?? []) {
      if (!chains.has(path)) chains.set(path, `${chain} > ${path}`);
    }
  }
  return chains;
}

// Next would quietly bundle a polyfill, which is large and may call the `eval` that our pages forbid.
test("nothing that the browser runs imports a module of Node", async () => {
  const chains = await reachedFrom(clientComponents());

  expect([...chains.keys()]).toContain("lib/schema/plan/index.ts");
  expect([...chains].filter(([name]) => isBuiltin(name)).map(([, chain]) => chain)).toEqual([]);
});
