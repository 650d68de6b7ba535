import { humanize } from "../../../i18n/text";
import { nameOnly, type Table } from "../../../models/tables";
import type { Guess } from "../guess-fields";
import { plural, snakeCase } from "../naming";
import { Splitter } from "./splitter";

/** The Rails libraries whose names are two words: `active_storage_blobs`, `solid_queue_jobs`. */
const PREFIX = /^((?:(?:active|action|solid)_)?[a-z][a-z\d]*)_(?=[a-z])/i;

/** Prefixes that only say what kind of thing it is. */
const NO_GROUP = /^(tbl|tb|t|v|vw|mv)$/;

const prefixIn = ({ name }: Table): string | undefined => PREFIX.exec(name)?.[1]?.toLowerCase();

const identity = (table: Table): string => JSON.stringify(nameOnly(table));

/** Labels and groups, which depend on what all the tables are called. */
export class Labels {
  private readonly splitter: Splitter;
  private readonly prefixes: Map<string, string | undefined>;

  constructor(private readonly tables: Table[]) {
    this.splitter = new Splitter(tables);
    this.prefixes = new Map(tables.map((table) => [identity(table), this.sharedPrefix(table)]));
  }

  /** `order_line` and `order_note` are about `order`, if that is a table. In Django, every prefix is an app. */
  private sharedPrefix(table: Table): string | undefined {
    const prefix = prefixIn(table);
    if (!prefix || NO_GROUP.test(prefix) || prefix === table.schema) return prefix;
    const beside = this.tables.filter(({ link, schema }) => link === table.link && schema === table.schema);
    if (beside.some(({ name }) => name === "django_content_type")) return prefix;
    const isTable = beside.some(({ name }) => plural(name.toLowerCase()) === plural(prefix));
    const sharing = beside.filter((other) => other.kind === "table" && prefixIn(other) === prefix);
    return !isTable && sharing.length > 1 ? prefix : undefined;
  }

  group(table: Table): string | undefined {
    const prefix = this.prefixes.get(identity(table));
    const place = table.link ?? (table.schema === "public" ? undefined : table.schema);
    const isOneOfSeveral = this.tables.some(
      ({ link, schema }) => link !== table.link || schema !== table.schema,
    );
    const name = prefix && !NO_GROUP.test(prefix) && !(place && isOneOfSeveral) ? prefix : place;
    return name && this.splitter.label(name);
  }

  /** Without the prefix that its group shows. */
  model(table: Table): string {
    if (table.prisma?.name) return humanize(snakeCase(table.prisma.name));
    const prefix = this.prefixes.get(identity(table));
    const isShown = prefix && (NO_GROUP.test(prefix) || this.group(table) === this.splitter.label(prefix));
    return this.splitter.label(isShown ? table.name.slice(prefix.length + 1) : table.name);
  }

  field({ title, target, columns, names: [name = ""] }: Guess, key: string): string {
    // These are named after their targets.
    if (target && (columns?.length ?? 0) > 1 && title === target.key) {
      return key === name ? this.model(target.table) : humanize(key);
    }
    if (target && !title && key === plural(snakeCase(target.table.name))) {
      return plural(this.model(target.table));
    }
    const label = this.splitter.label(title ?? key);
    return target ? label.replace(/ id$/, "") : label;
  }
}

/** Undefined where the key says as much by itself. */
export function unlessPlain(label: string, key: string): string | undefined {
  return label === humanize(key) || label === "" ? undefined : label;
}
