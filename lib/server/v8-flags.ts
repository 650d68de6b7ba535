import { setFlagsFromString } from "node:v8";

const FLAGS = [
  // Otherwise garbage may pile up to three times what is in use, on a machine with memory to spare.
  // Serving 150 lists to eight clients peaked at 243 MB with it, and at 280 MB without.
  "--heap-growing-percent=40",
  // Optimising Prisma's query compiler takes 60 MB that is never given back, and its plans are cached anyway.
  "--no-wasm-tier-up",
  "--no-wasm-dynamic-tiering",
];

/** Must be called before the first query, which compiles Prisma's WebAssembly. */
export function setV8Flags(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
}

/** The heap can be sized only at a start. Node 24 would let its young part grow to several times that of Node 20. */
export function childFlags(): string[] {
  return ["--max-semi-space-size=16", ...process.execArgv];
}
