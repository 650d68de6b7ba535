import { GET } from "../app/api/v1/live/route";
import type { Client } from "./people";

export const poll = (client: Client, watch: unknown) =>
  client.call(GET, { path: `/api/v1/live?${new URLSearchParams({ watch: JSON.stringify(watch) })}` });

/** Watches a read as a screen does. Each call of the result is one poll, and gives the new answer if there is one. */
export async function watching(client: Client, path: string) {
  let cursor: string | undefined;
  const next = async () => {
    const [result] = (await poll(client, [{ path, cursor }])).body.items;
    cursor = result.cursor;
    return result.answer;
  };
  await next();
  return next;
}

export const titlesIn = (answer: any) => answer?.body.items.map(({ title }: any) => title);
