import type pg from "pg";
import { lowerPriority } from "../../priority";
import { backendId } from "../session";

/** Has this pool's queries give way to others when the cores are busy. Its server must run on this machine. */
export function lowerBackends(pool: pg.Pool): void {
  pool.on("connect", (connection) => void lowerPriority(backendId(connection)));
}
