import type { Text } from "./i18n/text";

/** The hooks, steps and types of the site's configuration file, as every layer finds them. `lib/extensions` loads them. */

export const HOOK_NAMES = ["beforeSave", "afterCommit"] as const;

export type HookName = (typeof HOOK_NAMES)[number];

/** What a step or a type may be called. */
export const CODE_NAME = /^[A-Za-z_][\w-]*$/;

/** How one of the site's functions ended. Its result must be checked. */
export type Ending<Thrown = unknown> =
  { result: unknown } | { refused: { path: string; message: string } } | { error: Thrown };

/** `timeout` is the seconds after which it was stopped. */
export type Outcome = Ending | { timeout: number };

export const RECORDS_METHODS = ["get", "list", "create", "update", "delete", "run"] as const;

export type RecordsMethod = (typeof RECORDS_METHODS)[number];

export interface CallOptions {
  seconds: number;
  /** Carries out what the code asks of `records`. */
  records?: (method: RecordsMethod, args: unknown[]) => Promise<unknown>;
}

/** Has a hook or a step run in a thread. */
export type SiteFunction = (given: object, options: CallOptions) => Promise<Outcome>;

export interface CustomTypeOutline {
  key: string;
  /** The name of a built-in field type. */
  base: string;
  label?: Text;
}

export interface CustomType extends CustomTypeOutline {
  parse?: (value: unknown) => Outcome;
  format?: (value: unknown) => Outcome;
  /** Until when a `format` that hung is left out, so that a list does not wait for it in every cell. */
  restsUntil?: number;
}

export interface SiteCode {
  file: string;
  /** By model key. */
  hooks: Map<string, Partial<Record<HookName, SiteFunction>>>;
  steps: Map<string, SiteFunction>;
  types: Map<string, CustomType>;
}

/** The names alone, which is all that the browser knows. */
export interface CodeOutline {
  hooks: { model: string; hook: HookName }[];
  steps: string[];
  types: CustomTypeOutline[];
}

// Next loads this module once for each bundle, and the file is loaded once for the process.
const shared = globalThis as { fieldhouseCode?: SiteCode; fieldhouseSiteHooks?: string[] };

let givenOutline: CodeOutline = { hooks: [], steps: [], types: [] };

/** Undefined without a configuration file, and in the browser. */
export function siteCode(): SiteCode | undefined {
  return shared.fieldhouseCode;
}

export function provideSiteCode(code: SiteCode | undefined): void {
  shared.fieldhouseCode = code;
}

export function codeOutline(): CodeOutline {
  const code = siteCode();
  if (!code) return givenOutline;
  return {
    hooks: [...code.hooks].flatMap(([model, hooks]) =>
      HOOK_NAMES.flatMap((hook) => (hooks[hook] ? { model, hook } : [])),
    ),
    steps: [...code.steps.keys()],
    types: [...code.types.values()].map(({ key, base, label }) => ({ key, base, label })),
  };
}

/** For the designer, whose planner runs in the browser. */
export function provideCodeOutline(outline: CodeOutline): void {
  givenOutline = outline;
}

/** As messages and deliveries name it, such as `order.beforeSave`. */
export const hookName = (model: string, hook: HookName): string => `${model}.${hook}`;

/** Takes the names of the hooks that the site has, as `store/site-hooks` has read them. */
export function noteSiteHooks(names: string[]): void {
  shared.fieldhouseSiteHooks = names;
}

/** The hooks that the site has, but that this process has not loaded. */
export function missingHooks(): CodeOutline["hooks"] {
  return (shared.fieldhouseSiteHooks ?? []).flatMap((name) => {
    const [model, hook] = name.split(".") as [string, HookName];
    return siteCode()?.hooks.get(model)?.[hook] ? [] : { model, hook };
  });
}

export function reasonOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error))
    .slice(0, 500)
    .replaceAll("\0", "")
    .toWellFormed();
}
