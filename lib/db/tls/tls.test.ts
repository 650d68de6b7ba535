import { execFileSync, spawnSync } from "node:child_process";
import { chown, writeFile } from "node:fs/promises";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { newServer, PASSWORD } from "../../../testing/replica";
import { askLink } from "../../store/tables/links";
import { connect } from "../connect";
import { NegotiatingPool } from "./negotiation";

const IS_ENCRYPTED = "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()";

const HOSTS = `
hostssl template1 all 127.0.0.1/32 scram-sha-256
hostnossl plain all 127.0.0.1/32 scram-sha-256
host postgres all 127.0.0.1/32 scram-sha-256`;

describe.skipIf(spawnSync("openssl", ["version"]).error)(
  "a server with TLS (skipped without openssl)",
  () => {
    let server: Awaited<ReturnType<typeof newServer>>;
    const file = (name: string) => path.join(server.data, name);

    async function restart(ssl: "on" | "off") {
      await server.stop();
      await writeFile(file("postgresql.auto.conf"), `ssl = ${ssl}\nfsync = off\n`);
      await server.start();
    }

    beforeAll(async () => {
      server = await newServer();
      await server.cluster.create(PASSWORD);
      for (const name of ["server", "other"]) {
        const key = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes";
        const subject = `-subj /CN=${name} -addext subjectAltName=DNS:localhost`;
        const options = `req -x509 ${key} ${subject} -keyout ${name}.key -out ${name}.crt`;
        execFileSync("openssl", options.split(" "), { cwd: server.data, stdio: "ignore" });
      }
      for (const name of server.owner ? ["server.key", "server.crt"] : []) {
        await chown(file(name), server.owner!.uid, server.owner!.gid);
      }
      await writeFile(file("pg_hba.conf"), HOSTS);
      await restart("on");
      const client = await connect(server.url());
      await client.query("CREATE DATABASE plain").finally(() => client.end());
    });
    afterAll(() => server.remove());

    /** `rest` is what follows the port, with the names of certificates in braces. */
    const urlOf = (rest: string, host = "127.0.0.1") =>
      server
        .url()
        .replace("127.0.0.1", host)
        .replace(/postgres$/, rest.replace(/\{(\w+)\}/, file("$1.crt")));

    async function outcome(url: string) {
      try {
        const client = await connect(url);
        return (await client.query(IS_ENCRYPTED).finally(() => client.end())).rows[0].ssl ? "TLS" : "plain";
      } catch (error) {
        return (error as Error).message;
      }
    }

    it.each([
      ["postgres", /^TLS$/],
      ["postgres?sslmode=disable", /^plain$/],
      ["postgres?sslmode=allow", /^plain$/],
      ["template1?sslmode=allow", /^TLS$/],
      ["plain?sslmode=prefer", /^plain$/],
      ["plain?sslmode=require", /pg_hba.conf/],
      ["postgres?sslmode=require", /^TLS$/],
      ["postgres?sslmode=require&sslrootcert={server}", /^TLS$/],
      ["postgres?sslmode=require&sslrootcert={other}", /self-signed/],
      ["postgres?sslrootcert={other}", /self-signed/],
      ["postgres?sslmode=verify-ca&sslrootcert={server}", /^TLS$/],
      ["postgres?sslmode=verify-ca", /needs sslrootcert/],
      ["postgres?sslmode=verify-full&sslrootcert={server}", /does not match/],
      ["postgres?sslmode=verify-full", /self-signed/],
      ["postgres?sslrootcert=system", /self-signed/],
      ["postgres?sslmode=verify-ca&sslrootcert={absent}", /sslrootcert names a file that cannot be read/],
      ["postgres?sslmode=requier", /sslmode must be one of/],
    ])("%s gives %s", async (rest, expected) => {
      expect(await outcome(urlOf(rest))).toMatch(expected);
    });

    it("is verified in full under its own name", async () => {
      expect(await outcome(urlOf("postgres?sslmode=verify-full&sslrootcert={server}", "localhost"))).toBe(
        "TLS",
      );
    });

    it("is reached in the same way as a link, and under PGSSLMODE", async () => {
      onTestFinished(() => void vi.unstubAllEnvs());
      vi.stubEnv("FIELDHOUSE_LINK_OLD", urlOf("postgres?sslmode=require"));
      vi.stubEnv("PGSSLMODE", "disable");
      expect(await askLink("old", IS_ENCRYPTED, [])).toEqual([{ ssl: true }]);
      expect(await outcome(urlOf("postgres"))).toBe("plain");
    });

    it("keeps serving a pool once it has lost TLS, unless that is required", async () => {
      const pool = new NegotiatingPool({ connectionString: urlOf("postgres"), maxUses: 1 });
      onTestFinished(() => pool.end());
      const states = () =>
        Promise.all([1, 2, 3].map(async () => (await pool.query(IS_ENCRYPTED)).rows[0].ssl));
      expect(await states()).toEqual([true, true, true]);
      pool.on("error", () => undefined);
      await restart("off");
      expect(await states()).toEqual([false, false, false]);
      expect(await outcome(urlOf("postgres?sslmode=require"))).toContain("does not support SSL");
    });
  },
);
