import { createHmac } from "node:crypto";
import type { Server } from "node:http";
import { createRequire } from "node:module";
import type Next from "next";
import { logPrintedErrors } from "../log";
import { settings } from "../settings";
import { PROJECT_ROOT } from "./build";
import type { RequestHandler } from "./listener";

const SETTING = /^(FIELDHOUSE_|DATABASE_|PORT$)/;

/** Every instance of a site derives the same key, and the package contains none. */
function serverActionsKey(): string {
  return createHmac("sha256", settings().secret ?? "")
    .update("server actions")
    .digest("base64");
}

/** A record's id may end in `.rsc`, which Next would take for a request for the page's data. */
function escapeRscSuffix(url: string): string {
  return url.replace(/^([^?]*)\.rsc(?=\?|$)/, "$1%2Ersc");
}

/**
 * Undoes two side effects of `prepare`. It prints a timing, where our output should begin with the site's address. It also
 * loads `.env`, which would give pages and routes other settings than those that this process has already read.
 */
async function prepareQuietly(app: ReturnType<typeof Next>): Promise<void> {
  const given = new Set(Object.keys(process.env));
  const { log } = console;
  console.log = (): void => undefined;
  await app.prepare().finally(() => (console.log = log));
  for (const name of Object.keys(process.env)) {
    if (SETTING.test(name) && !given.has(name)) delete process.env[name];
  }
}

/** Starts Next as a custom server: https://nextjs.org/docs/app/guides/custom-server */
export async function startNext(httpServer: Server, { dev }: { dev: boolean }): Promise<RequestHandler> {
  process.env.NEXT_SERVER_ACTIONS_ENCRYPTION_KEY = serverActionsKey();
  const { host: hostname, port } = settings();
  // Loaded here, so that the other commands start without it.
  const next = createRequire(import.meta.url)("next") as typeof Next;
  const app = next({ dev, dir: PROJECT_ROOT, hostname, port, httpServer });
  await prepareQuietly(app);
  if (!dev) logPrintedErrors();
  const handle = app.getRequestHandler();
  return (request, response) => {
    request.url = escapeRscSuffix(request.url ?? "/");
    return handle(request, response);
  };
}
