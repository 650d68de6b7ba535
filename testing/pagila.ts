import { readFileSync } from "node:fs";
import path from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import { connect } from "../lib/db/connect";

const folder = process.env.FIELDHOUSE_SAMPLE_DATA && path.join(process.env.FIELDHOUSE_SAMPLE_DATA, "pagila");

export const hasPagila = Boolean(folder);

const readPagila = (name: string) => readFileSync(path.join(folder ?? "", name), "utf8");

export const pagilaAnswers = (name: string): any[] => JSON.parse(readPagila("expected.json"))[name].rows;

/** Loads the dump as psql would, but for its owners, since the server may have no such role. */
export async function loadPagila(url: string) {
  const client = await connect(url);
  try {
    await client.query(readPagila("pagila-schema.sql").replace(/^ALTER .* OWNER TO .*$/gm, ""));
    const parts = readPagila("pagila-data.sql").split(/^(COPY .* FROM stdin;)\n([^]*?)^\\\.$/m);
    for (let index = 0; index < parts.length; index += 3) {
      const [statements, copy, rows] = parts.slice(index, index + 3);
      await client.query(statements);
      if (copy) await pipeline(Readable.from([rows]), client.query(copyFrom(copy)));
    }
    await client.query("ANALYZE");
  } finally {
    await client.end();
  }
}
