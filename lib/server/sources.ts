import type { Server } from "node:http";
import { createRequire } from "node:module";
import type Next from "next";
import { settings } from "../settings";
import { PROJECT_ROOT } from "./build";
import type { Serve } from "./listener";

/** Serves the sources through Next's development server. */
export async function serveSources(httpServer: Server): Promise<Serve> {
  const { host: hostname, port } = settings();
  const next = createRequire(import.meta.url)("next") as typeof Next;
  const app = next({ dev: true, dir: PROJECT_ROOT, hostname, port, httpServer });
  await app.prepare();
  return app.getRequestHandler();
}
