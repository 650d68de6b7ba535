import { randomUUID } from "node:crypto";
import { Readable } from "node:stream";
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished, vi } from "vitest";
import { archivePath, faults, restoreFrom } from "../../testing/archives";
import { elsewhere } from "../../testing/elsewhere";
import { computed, text, to } from "../../testing/grants";
import { titlesIn, watching } from "../../testing/live";
import { Client } from "../../testing/people";
import { hasPgBouncer, startPgBouncer } from "../../testing/pgbouncer";
import { startRelay } from "../../testing/relay";
import {
  admin,
  column,
  create,
  createDatabase,
  define,
  english,
  jobsOf,
  list,
  refused,
} from "../../testing/site";
import { adopt } from "../../testing/tables";
import { builtIndexes, isAutomatic } from "../store/native/indexes";
import { unclaimedJobs } from "../jobs/claim";
import { handleOnce } from "../http/idempotency";
import { json } from "../http/responses";
import { getJob } from "../jobs/queue";
import { createJob, whileClaimed } from "../jobs/running";
import { limits } from "../limits";
import { log } from "../log";
import { queueBulk } from "../records/bulk/job";
import { rethrowTableError } from "../records/adopted/errors";
import { openSite, type Site } from "../server/site";
import { superviseWorker } from "../server/supervise-worker";
import { provideSettings } from "../settings";
import { backup } from "../transfer/backup";
import { queueImport } from "../transfer/import/job";
import { withSpooled } from "../transfer/import/spool";
import { limitAttempts } from "../auth/attempts";
import { createUser } from "../auth/users";
import { withQueryTimeout } from "./allowance";
import { database } from "./client";
import { connect } from "./connect";

const LONG_WAIT = { timeout: 40_000, interval: 50 };

describe.skipIf(!hasPgBouncer)(
  "behind PgBouncer (skipped unless it is installed), with only the rights that the docs name",
  () => {
    const role = `office_${randomUUID().slice(0, 8)}`;
    const databases: Awaited<ReturnType<typeof createDatabase>>[] = [];
    let relay: Awaited<ReturnType<typeof startRelay>>;
    let bouncer: Awaited<ReturnType<typeof startPgBouncer>>;
    let site: Site | undefined;
    let direct: string;

    /** Its defaults are all wrong for Fieldhouse, so a setting that is lost between two transactions shows. */
    async function openNewSite(more = "jit = on") {
      await site?.close();
      site = undefined;
      databases.push(await createDatabase());
      direct = databases.at(-1)!.url;
      const name = new URL(direct).pathname.slice(1);
      const defaults = [
        "TimeZone = 'Asia/Tokyo'",
        "DateStyle = 'SQL, DMY'",
        "default_transaction_isolation = 'repeatable read'",
        more,
      ];
      await elsewhere(
        `REVOKE ALL ON DATABASE ${name} FROM PUBLIC; REVOKE ALL ON SCHEMA public FROM PUBLIC;
       GRANT CONNECT, CREATE ON DATABASE ${name} TO ${role};
       ${defaults.map((setting) => `ALTER DATABASE ${name} SET ${setting};`).join("")}`,
        direct,
      );
      provideSettings({ DATABASE_URL: Object.assign(new URL(bouncer.url), { pathname: name }).href });
      site = await openSite(() => {});
    }

    const warnings = () => vi.mocked(log.warn).mock.calls;

    beforeAll(async () => {
      await elsewhere(`CREATE ROLE ${role} LOGIN PASSWORD 'plain'`, inject("serverUrl"));
      relay = await startRelay(
        Object.assign(new URL(inject("serverUrl")), { username: role, password: "plain" }).href,
      );
      bouncer = await startPgBouncer(relay.url);
      vi.spyOn(log, "warn").mockImplementation(() => {});
      provideSettings({ FIELDHOUSE_SECRET: randomUUID() });
      await openNewSite();
      admin.userId = await createUser(admin, {
        email: "ada@example.com",
        name: "Ada",
        password: "correct horse",
        roles: ["admin"],
      });
      await define(
        { key: "shelf", title: "name", fields: [text("name", { unique: true })] },
        {
          key: "book",
          fields: [text("pages"), to("shelf", { reverse: "books" }), { key: "at", type: "datetime" }],
        },
      );
    });

    afterAll(async () => {
      await site?.close();
      await bouncer?.stop();
      relay?.close();
      for (const { drop } of databases) await drop();
      await elsewhere(`DROP ROLE ${role}`, inject("serverUrl"));
    });

    it("keeps its time zone from session to session, leaves no setting behind, and says how to turn JIT off", async () => {
      const sessions = () =>
        Promise.all(
          Array.from({ length: 4 }, async () => {
            const [row] = await database().$queryRaw<any[]>`
            SELECT pg_backend_pid() AS pid, timestamptz '2026-01-02T03:04Z'::text AS moment, current_setting('jit') AS jit
            FROM pg_sleep(0.05)`;
            return row;
          }),
        );
      const seen = [...(await sessions()), ...(await sessions())];
      expect(new Set(seen.map(({ pid }) => pid)).size).toBeGreaterThan(1);
      expect(new Set(seen.map(({ moment, jit }) => `${moment} ${jit}`))).toEqual(
        new Set(["2026-01-02 03:04:00+00 on"]),
      );
      expect(warnings()).toMatchObject([
        [
          { remedy: expect.stringMatching(`^ALTER ROLE ${role} IN DATABASE \\w+ SET jit = off$`) },
          expect.any(String),
        ],
      ]);
    });

    it("stores a write once, whichever sessions its repeats are lent", async () => {
      await define({ key: "note", fields: [text("name")] });
      const send = async () => {
        const request = new Request("http://localhost/", {
          method: "POST",
          headers: { "idempotency-key": "1" },
        });
        return (
          await handleOnce(request, "1", async () => json(await create("note", { name: "Once" })))
        ).json();
      };
      const answers = await Promise.all(Array.from({ length: 6 }, send));
      expect(new Set(answers.map(({ id }) => id)).size).toBe(1);
      expect(await column("note", "name")).toEqual(["Once"]);
    });

    it("tells an open list of a save, whichever sessions the two are lent", async () => {
      await define({ key: "memo", fields: [text("name")] });
      const next = await watching(await Client.signedIn("ada@example.com"), "models/memo/records");
      await create("memo", { name: "New" });
      expect([titlesIn(await next()), await next()]).toEqual([["New"], undefined]);
    });

    it("counts failed sign-ins, whichever session it is lent", async () => {
      const fail = () => limitAttempts("ada@example.com", "192.0.2.1", async () => Response.error());
      for (let turn = 0; turn < 10; turn += 1) await fail();
      expect((await refused(fail())).code).toBe("too_many_attempts");
    });

    it("stops a late query on the server", async () => {
      const late = withQueryTimeout(200, () =>
        database().$executeRaw`SELECT pg_sleep(600)`.catch(rethrowTableError),
      );
      expect((await refused(late)).code).toBe("query_too_slow");
      const sleeping = `SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND usename = '${role}'`;
      expect(await elsewhere(sleeping, direct)).toEqual([]);
    });

    it("gives a job to one claimant, and frees it afterwards", async () => {
      const id = await createJob(database(), "indexes", {});
      const locks = `SELECT FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE locktype = 'advisory' AND usename = '${role}'`;
      const rivals = await whileClaimed(
        () => id,
        async () => {
          expect(await unclaimedJobs()).toEqual([]);
          const outcomes = [];
          for (let turn = 0; turn < 8; turn += 1) {
            outcomes.push(
              await whileClaimed(
                () => id,
                async () => "ran",
              ),
            );
          }
          return outcomes.filter(Boolean);
        },
      );
      expect([rivals, await elsewhere(locks, direct)]).toEqual([[], []]);
    });

    it("imports, converts, fills a total and builds an index, each as a job", async () => {
      onTestFinished(await superviseWorker());
      await create("shelf", { name: "top" });
      const rows = Array.from(
        { length: limits.largeModel },
        (_, pages) => `${pages},top,2026-01-02T03:04:00Z`,
      );
      const file = Readable.from([Buffer.from(["pages,shelf,at", ...rows].join("\n"))]);
      const { id } = await withSpooled(file, (path) => queueImport(admin, path, { model: "book" }, english));
      await expect
        .poll(() => getJob(admin, id), LONG_WAIT)
        .toMatchObject({ state: "done", result: { created: rows.length } });
      await define({ key: "book", fields: [{ key: "pages", type: "integer" }] });
      await define({ key: "shelf", fields: [computed("size", "count(books)")] });
      await database().$executeRaw`ANALYZE`;
      const isIndexed = async () => {
        await list("book", { sort: "-pages" });
        return (await builtIndexes(database())).some((index) => isAutomatic(index) && index.isValid);
      };
      await expect.poll(isIndexed, { ...LONG_WAIT, interval: 250 }).toBe(true);
      for (const kind of ["conversion", "backfill"]) {
        await expect.poll(() => jobsOf(kind), LONG_WAIT).toMatchObject([{ state: "done" }]);
      }
      expect((await list("book", { sort: "-pages", limit: 1 })).items[0].values).toMatchObject({
        pages: rows.length - 1,
        at: "2026-01-02T03:04:00.000Z",
      });
    });

    it("finishes a job that an outage behind the pooler has cut off", async () => {
      vi.spyOn(log, "error").mockImplementation(() => {});
      const obstacle = await connect(direct);
      await obstacle.query("BEGIN; LOCK fieldhouse_data.versions");
      const { id } = await queueBulk(
        admin,
        "shelf",
        { action: "update", filter: "true", values: { name: "low" } },
        english,
      );
      onTestFinished(await superviseWorker());
      const waiting = `SELECT FROM pg_stat_activity WHERE wait_event = 'relation' AND usename = '${role}'`;
      await expect.poll(() => elsewhere(waiting, direct), LONG_WAIT).not.toEqual([]);
      relay.become("up");
      await obstacle.end();
      await expect
        .poll(() => getJob(admin, id), LONG_WAIT)
        .toMatchObject({ state: "done", result: { count: 1 } });
    });

    it("reads a link, and names it when it is silent", async () => {
      const remote = await createDatabase();
      databases.push(remote);
      await elsewhere(
        `CREATE TABLE account (id int PRIMARY KEY); INSERT INTO account VALUES (7); GRANT SELECT ON account TO ${role}`,
        remote.url,
      );
      await elsewhere(
        `CREATE EXTENSION postgres_fdw; GRANT USAGE ON FOREIGN DATA WRAPPER postgres_fdw TO ${role}`,
        direct,
      );
      const link = await startRelay(
        Object.assign(new URL(remote.url), { username: role, password: "plain" }).href,
      );
      onTestFinished(link.close);
      provideSettings({ FIELDHOUSE_LINK_OLD: link.url });
      await adopt("public", { link: "old" });
      expect(await column("account", "id")).toEqual([7]);
      link.become("silent");
      expect(await refused(list("account"))).toMatchObject({ status: 503, code: "link_away" });
      await define({ key: "account", remove: true });
      provideSettings({ FIELDHOUSE_LINK_OLD: "" });
    });

    it("backs up, restores and verifies", async () => {
      const file = await archivePath();
      await backup(admin, file);
      await openNewSite();
      await restoreFrom(file);
      expect(await column("shelf", "size")).toEqual([limits.largeModel]);
      expect(await faults()).toEqual([]);
    });

    it("refuses to start where numbers would be rounded", async () => {
      await expect(openNewSite("extra_float_digits = 0")).rejects.toThrow(
        /ALTER ROLE .* SET extra_float_digits = 1/,
      );
    });
  },
);
