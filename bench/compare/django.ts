import { execFileSync, spawnSync } from "node:child_process";
import path from "node:path";
import { freePort } from "../../lib/db/embedded/cluster";
import { Client } from "./client";
import { serve, type Server } from "./server";

const FOLDER = path.join(import.meta.dirname, "../django");

// Django only checks that the cookie and the header agree.
const CSRF_TOKEN = "a".repeat(64);

/** A Python that has the baseline. Debian's packages are not seen by one from pyenv, which may come first on the path. */
export function findPython(): string | undefined {
  return [process.env.PYTHON ?? "python3", "/usr/bin/python3"].find(
    (python) => spawnSync(python, ["-c", "import django, psycopg2, gunicorn"]).status === 0,
  );
}

export async function startDjango(python: string, databaseUrl: string): Promise<Server & { admin: Client }> {
  const env = { DATABASE_URL: databaseUrl, DJANGO_SETTINGS_MODULE: "settings", PYTHONDONTWRITEBYTECODE: "1" };
  const session = execFileSync(python, ["prepare.py"], { cwd: FOLDER, env: { ...process.env, ...env } });
  const admin = new Client(await freePort(), {
    cookie: `sessionid=${String(session).trim()}; csrftoken=${CSRF_TOKEN}`,
    "x-csrftoken": CSRF_TOKEN,
  });
  const flags = ["--workers=2", "--timeout=300", "--log-level=warning", `--bind=127.0.0.1:${admin.port}`];
  const command = [python, "-m", "gunicorn", ...flags, "django.core.wsgi:get_wsgi_application()"];
  return { ...(await serve(command, { cwd: FOLDER, env }, () => admin.get("/admin/"))), admin };
}
