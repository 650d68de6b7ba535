import { createHmac } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import type Next from "next";
import { logPrintedErrors } from "../log";
import { settings } from "../settings";
import { PROJECT_ROOT } from "./build";
import type { Listener } from "./listener";

// By then another process is creating or starting the database, and this one has nothing to do.
const PRELOAD_AFTER_MS = 100;
const HEAVY_MODULES = ["next/dist/server/lib/start-server", "next/dist/server/next-server"];

const load = createRequire(import.meta.url);

function createApp({ server }: Listener, dev: boolean): ReturnType<typeof Next> {
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production" });
  const { host, port } = settings();
  return (load("next") as typeof Next)({ dev, dir: PROJECT_ROOT, hostname: host, port, httpServer: server });
}

async function productionVariables(): Promise<Record<string, string>> {
  const built = JSON.parse(
    await readFile(path.join(PROJECT_ROOT, ".next/required-server-files.json"), "utf8"),
  );
  return {
    // As Next's own standalone server does. Reading next.config.js would load the build tools.
    __NEXT_PRIVATE_STANDALONE_CONFIG: JSON.stringify(built.config),
    NEXT_SERVER_ACTIONS_ENCRYPTION_KEY: createHmac("sha256", settings().secret ?? "")
      .update("server actions")
      .digest("base64"),
  };
}

/** Loads Next while the site opens. The function that it gives, for when that is done, hands Next the requests. */
export function loadApp(listener: Listener, dev: boolean): () => Promise<void> {
  const loaded = setTimeout(PRELOAD_AFTER_MS).then(() => {
    const app = createApp(listener, dev);
    if (!dev) for (const name of HEAVY_MODULES) load(name);
    return app;
  });
  // A failure is reported where it is awaited.
  loaded.catch(() => undefined);
  return async () => {
    const app = await loaded;
    if (!dev) Object.assign(process.env, await productionVariables());
    await app.prepare();
    if (!dev) logPrintedErrors();
    listener.serve(app.getRequestHandler());
  };
}
