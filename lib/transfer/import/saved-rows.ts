import type { Db } from "../../db/client";

const MAX_HELD = 50_000;

/** Maps each saved record's id to its row in the file. For a long file, the map spills to a temporary table. */
export class SavedRows {
  private readonly held = new Map<string, number>();
  private hasTable = false;

  constructor(
    private readonly db: Db,
    private mostHeld = MAX_HELD,
  ) {}

  set(id: string, row: number): void {
    this.held.set(id, row);
  }

  /** Works only for ids that were passed to the last `recall`, or set since. */
  get(id: string): number | undefined {
    return this.held.get(id);
  }

  /** Call it before each batch, and outside any savepoint that may yet be rolled back. */
  async recall(ids: string[]): Promise<void> {
    if (this.held.size >= this.mostHeld) await this.spill();
    if (!this.hasTable || ids.length === 0) return;
    const rows = await this.db.$queryRaw<{ id: string; number: number }[]>`
      SELECT id, number FROM pg_temp.fieldhouse_saved_row WHERE id = ANY (${ids}::text[])`;
    for (const { id, number } of rows) this.held.set(id, number);
  }

  private async spill(): Promise<void> {
    this.hasTable ||= await this.makeTable();
    if (!this.hasTable) {
      this.mostHeld = Infinity;
      return;
    }
    await this.db.$executeRaw`
      INSERT INTO pg_temp.fieldhouse_saved_row SELECT * FROM unnest(${[...this.held.keys()]}::text[], ${[...this.held.values()]}::int[])
      ON CONFLICT (id) DO NOTHING`;
    this.held.clear();
  }

  /** False where the database's owner has forbidden temporary tables. */
  private async makeTable(): Promise<boolean> {
    const [{ may }] = await this.db.$queryRaw<[{ may: boolean }]>`
      SELECT has_database_privilege(current_database(), 'TEMPORARY') AS may`;
    if (!may) return false;
    await this.db.$executeRaw`
      CREATE TEMPORARY TABLE fieldhouse_saved_row (id text COLLATE "C" PRIMARY KEY, number int NOT NULL) ON COMMIT DROP`;
    return true;
  }
}
