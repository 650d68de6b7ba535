import { keptSecret, prepareDataDir } from "../data-dir";
import { disconnect } from "../db/client";
import { connect } from "../db/connect";
import { openEmbeddedDatabase } from "../db/embedded";
import { migrate } from "../db/migrate";
import { provideSettings, settings } from "../settings";
import { migrateQueue } from "./worker";

export type Say = (line: string) => void;

export interface Site {
  close(): Promise<void>;
}

/** Makes lib/ usable in this process: finds or starts the database, and brings it up to date. */
export async function openSite(say: Say): Promise<Site> {
  const { databaseUrl, dataDir, secret } = settings();
  if (!databaseUrl || !secret) await prepareDataDir(dataDir);
  const embedded = databaseUrl ? undefined : await openEmbeddedDatabase(dataDir, say);
  const url = databaseUrl ?? embedded?.url ?? "";
  const close = async (): Promise<void> => {
    await disconnect();
    await embedded?.release();
  };
  try {
    provideSettings({
      DATABASE_URL: url,
      FIELDHOUSE_SECRET: secret ?? (await keptSecret(dataDir, "secret")),
    });
    const client = await connect(url);
    await migrate(client).finally(() => client.end());
    await migrateQueue();
    return { close };
  } catch (error) {
    await close();
    throw error;
  }
}
