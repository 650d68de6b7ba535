import type { Client } from "./client";
import { recordsOf } from "./fieldhouse";
import type { Visit } from "./timing";

/** Finds what tells a screen's rows apart, in its HTML or its JSON. */
export type Reader = (body: string) => string;

/** A page's scripts may hold further rows, so only its table counts. */
function inRows(pattern: RegExp): Reader {
  return (body) => [...new Set((/<tbody.*?<\/tbody>/s.exec(body)?.[0] ?? body).match(pattern))].join();
}

export const orderNumbers = inRows(/ORD-\d{7}/g);
export const emails = inRows(/[a-z.]+\d+@example\.com/g);

/** Gets the paths one after another. */
export function getting(client: Client, paths: string[], read?: Reader): Visit {
  return async () => {
    const answers = [];
    for (const path of paths) answers.push(await client.get(path));
    return {
      ms: answers.reduce((sum, { ms }) => sum + ms, 0),
      shown: read && answers.map(({ body }) => read(body)).join(""),
    };
  };
}

/** Gets the paths all at once, and takes as long as the slowest. */
export function gettingTogether(client: Client, paths: string[], read: Reader): Visit {
  return async () => {
    const answers = await Promise.all(paths.map((path) => client.get(path)));
    return {
      ms: Math.max(...answers.map(({ ms }) => ms)),
      shown: answers.map(({ body }) => read(body)).join(""),
    };
  };
}

let saves = 0;

/** It differs each time, so that every save writes. */
export function freshNote(): string {
  return `saved ${(saves += 1)} by ${process.pid}`;
}

export function saving(client: Client, model: string, id: string): Visit {
  return () => client.send("PATCH", `${recordsOf(model)}/${id}`, { values: { note: freshNote() } });
}

/** For sides that are not meant to show the same rows, but must each show some. */
export function unmatched(visit: Visit): Visit {
  return async () => {
    const { ms, shown } = await visit();
    return { ms, shown: shown && "rows" };
  };
}
