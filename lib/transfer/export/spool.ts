import type { Readable } from "node:stream";
import { prismaClient } from "../../db/client";
import { replicaSnapshot } from "../../db/replica";
import { inSnapshot, type Snapshot } from "../../db/snapshot";
import { GrowingFile } from "./growing-file";

/** An export is read from one snapshot into a temporary file at the database's pace, and downloaded from there. */

type Produce = (snapshot: Snapshot) => Promise<AsyncIterable<string | Buffer>>;

/** A replica may cancel a snapshot at any time, so nothing is sent until the file is whole. */
function fromReplica(produce: Produce): Promise<Readable | undefined> {
  return replicaSnapshot(async (snapshot) => {
    const file = await GrowingFile.open();
    try {
      await file.fill(await produce(snapshot));
      return file.contents;
    } catch (error) {
      file.contents.destroy();
      throw error;
    }
  });
}

async function fromPrimary(produce: Produce, waitsForAll: boolean): Promise<Readable> {
  const file = await GrowingFile.open();
  return new Promise((resolve, reject) => {
    inSnapshot(prismaClient(), async (snapshot) => {
      const chunks = await produce(snapshot);
      if (!waitsForAll) resolve(file.contents);
      await file.fill(chunks);
    }).then(
      () => resolve(file.contents),
      (error: Error) => {
        file.contents.destroy(error);
        reject(error);
      },
    );
  });
}

/** Rejects if `produce` does, or with `waitsForAll` if any chunk fails. A later failure ends the stream. */
export async function spooled(
  produce: Produce,
  { waitsForAll }: { waitsForAll: boolean },
): Promise<Readable> {
  return (await fromReplica(produce)) ?? fromPrimary(produce, waitsForAll);
}
