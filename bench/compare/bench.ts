import type { Browser } from "@playwright/test";
import type { Client } from "./client";
import type { Targets } from "./report";

/** What a section works with. It prints its tables, and adds its verdicts to the targets. */
export interface Bench {
  targets: Targets;
  browser: Browser;
  dataDir: string;
  /** The PostgreSQL server of both products. */
  serverUrl: string;
  /** How many the large model has. */
  orders: number;
  /** Fieldhouse's first process, and its users. */
  pid: number;
  admin: Client;
  clerk: Client;
  /** Django as installed, and with hand-made indexes. */
  plain: Client;
  indexed: Client;
}

export type Section = (bench: Bench) => Promise<void>;
