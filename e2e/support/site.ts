import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { rm } from "node:fs/promises";
import { setTimeout } from "node:timers/promises";
import { freePort } from "../../lib/db/embedded/cluster";
import { tempFolder } from "../../testing/temp-folder";

export const credentials = { email: "ada@example.com", password: "correct horse" };

type Variables = Record<string, string | undefined>;

/** The script that is run, and where and as whom. */
export interface Launch {
  script: string;
  cwd?: string;
  uid?: number;
  gid?: number;
}

export class Run {
  stdout = "";
  stderr = "";
  readonly exited: Promise<number | null>;

  constructor(readonly child: ChildProcess) {
    child.stdout!.on("data", (chunk) => (this.stdout += chunk));
    child.stderr!.on("data", (chunk) => (this.stderr += chunk));
    this.exited = once(child, "close").then(([code]) => code);
  }

  async finished() {
    return { status: await this.exited, stdout: this.stdout, stderr: this.stderr };
  }
}

/** The real product, started as its users start it, on a data folder and a port of its own. */
export class Site {
  server?: Run;
  cookie = "";
  launch: Launch = { script: "bin/fieldhouse.js" };

  private constructor(
    readonly dataDir: string,
    readonly port: number,
    private readonly variables: Variables,
  ) {}

  static async create(variables: Variables = {}) {
    return new Site(await tempFolder(), await freePort(), variables);
  }

  get url() {
    return `http://127.0.0.1:${this.port}`;
  }

  run(args: string[], variables: Variables = {}) {
    const inherited = Object.entries(process.env).filter(
      ([name]) =>
        !/^(FIELDHOUSE_(?!POSTGRES_BIN$)|DATABASE_URL|NODE_ENV|NODE_OPTIONS|FORCE_COLOR)/.test(name),
    );
    const env = {
      ...Object.fromEntries(inherited),
      TZ: "Pacific/Kiritimati",
      PORT: String(this.port),
      // Most sites serve one test, and would spend longer starting a cluster than using it.
      FIELDHOUSE_PROCESSES: "1",
      FIELDHOUSE_DATA_DIR: this.dataDir,
      FIELDHOUSE_ADMIN_EMAIL: credentials.email,
      FIELDHOUSE_ADMIN_PASSWORD: credentials.password,
      ...this.variables,
      ...variables,
    };
    const { script, ...options } = this.launch;
    return new Run(
      spawn(process.execPath, [script, ...args], {
        ...options,
        env,
        stdio: ["ignore", "pipe", "pipe"],
      }),
    );
  }

  async start(...flags: string[]) {
    const server = (this.server = this.run(["start", ...flags]));
    while (!server.stdout.includes("running at")) {
      if (server.child.exitCode !== null) throw new Error(`Fieldhouse did not start:\n${server.stderr}`);
      await setTimeout(100);
    }
    return this;
  }

  async stop(signal: NodeJS.Signals = "SIGINT") {
    this.server?.child.kill(signal);
    return this.server?.exited;
  }

  async dispose() {
    await this.stop();
    await rm(this.dataDir, { recursive: true, force: true });
  }

  async signIn(as = credentials) {
    const { status, headers } = await this.call("POST", "/api/auth/sign-in/email", as, { cookie: "" });
    if (status !== 200) throw new Error(`Signing in gave ${status}.\n${this.server?.stderr}`);
    this.cookie = headers
      .getSetCookie()
      .map((cookie) => cookie.split(";")[0])
      .join("; ");
    return this;
  }

  /** Calls the API as a script would. A body that is a string is sent as it is. */
  async call(method: string, path: string, body?: unknown, headers: Record<string, string> = {}) {
    const response = await fetch(this.url + (path.startsWith("/") ? path : `/api/v1/${path}`), {
      method,
      redirect: "manual",
      headers: { cookie: this.cookie, "content-type": "application/json", ...headers },
      body: typeof body === "string" || body === undefined ? body : JSON.stringify(body),
    });
    const text = await response.text();
    const isJson = /[/+]json\b/.test(response.headers.get("content-type") ?? "");
    return {
      status: response.status,
      headers: response.headers,
      text,
      body: isJson ? JSON.parse(text) : undefined,
    };
  }

  /** The same, for a call that must succeed. */
  async api(method: string, path: string, body?: unknown) {
    const answer = await this.call(method, path, body);
    if (answer.status >= 300) throw new Error(`${method} ${path} gave ${answer.status}: ${answer.text}`);
    return answer.body;
  }

  async upload(name: string, content: string | Buffer = name) {
    const body = new FormData();
    body.append("file", new Blob([Buffer.from(content)]), name);
    const response = await fetch(`${this.url}/api/v1/files`, {
      method: "POST",
      headers: { cookie: this.cookie },
      body,
    });
    if (!response.ok) throw new Error(`Uploading gave ${response.status}: ${await response.text()}`);
    return response.json();
  }

  /** The jobs of one kind, newest first. Those that index a large model come and go by themselves. */
  async jobs(kind: string) {
    return (await this.api("GET", "jobs")).items.filter((job: any) => job.kind === kind);
  }

  define(...models: unknown[]) {
    return this.api("POST", "schema/apply", { format: 1, models });
  }

  create(model: string, values: object = {}) {
    return this.api("POST", `models/${model}/records`, { values });
  }

  /** Creates the records in order, and gives their ids. */
  async createEach(model: string, ...records: object[]) {
    const ids: string[] = [];
    for (const values of records) ids.push((await this.create(model, values)).id);
    return ids;
  }

  update(model: string, id: string, values: object) {
    return this.api("PATCH", `models/${model}/records/${id}`, { values });
  }

  /** One field of every listed record, with references as their titles. */
  async column(model: string, key: string, query: Record<string, string> = {}) {
    const shown = (value: any): unknown =>
      Array.isArray(value) ? value.map(shown) : (value?.title ?? value);
    return (await this.all(model, query)).map(({ values }) => shown(values[key]));
  }

  /** The status and the problems of a call that must be refused, such as `422 name: required`. */
  async refusal(method: string, path: string, body?: unknown) {
    const answer = await this.call(method, path, body);
    const problems = answer.body?.errors?.map(({ path, code }: any) => `${path}: ${code}`);
    return `${answer.status} ${problems?.join(", ")}`;
  }

  async all(model: string, query: Record<string, string> = {}) {
    const records: any[] = [];
    for (let cursor = ""; cursor !== null;) {
      const page = await this.api(
        "GET",
        `models/${model}/records?${new URLSearchParams({ limit: "500", ...query, cursor })}`,
      );
      records.push(...page.items);
      cursor = page.next;
    }
    return records;
  }
}
