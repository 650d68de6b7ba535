import { execFileSync, spawnSync } from "node:child_process";
import path from "node:path";
import { freePort } from "../../lib/db/embedded/cluster";
import { Client } from "./client";
import { serve, type Server } from "./server";

const FOLDER = path.join(import.meta.dirname, "../django");

// Django only checks that the cookie and the header agree.
const CSRF_TOKEN = "a".repeat(64);

const PYTHON = process.env.PYTHON ?? "python3";

const PRINT_VERSION = "import django, gunicorn, psycopg2, whitenoise; print(django.__version__)";

/** Undefined unless the current Django is installed, with all that serves it. */
export function djangoVersion(): string | undefined {
  const version = spawnSync(PYTHON, ["-c", PRINT_VERSION], { encoding: "utf8" }).stdout?.trim();
  return parseInt(version) >= 6 ? version : undefined;
}

export async function startDjango(
  databaseUrl: string,
  staticRoot: string,
): Promise<Server & { admin: Client }> {
  const env = {
    ...{ DATABASE_URL: databaseUrl, STATIC_ROOT: staticRoot },
    ...{ DJANGO_SETTINGS_MODULE: "settings", PYTHONDONTWRITEBYTECODE: "1" },
  };
  const session = execFileSync(PYTHON, ["prepare.py"], { cwd: FOLDER, env: { ...process.env, ...env } });
  const admin = new Client(await freePort(), {
    cookie: `sessionid=${String(session).trim()}; csrftoken=${CSRF_TOKEN}`,
    "x-csrftoken": CSRF_TOKEN,
  });
  const flags = ["--workers=2", "--timeout=300", "--log-level=warning", `--bind=127.0.0.1:${admin.port}`];
  const command = [PYTHON, "-m", "gunicorn", ...flags, "django.core.wsgi:get_wsgi_application()"];
  return { ...(await serve(command, { cwd: FOLDER, env }, () => admin.get("/admin/"))), admin };
}
