import { buffer } from "node:stream/consumers";
import type { Db } from "../db/client";
import { findFiles } from "../files/registry";
import { storage } from "../files/storage";
import { pictureForPaper } from "../files/thumbnail";
import { limits } from "../limits";
import { refusal } from "../problems";
import { allParts, type Part, type Picture } from "./parts";

const PIXELS_PER_MM = 300 / 25.4;
const MOST_PIXELS = 1_600;

/**
 * The parts were read with the actor's rights, so the actor may have these files. One that is too large, damaged or
 * missing is left out.
 */
export async function loadPictures(db: Db, parts: Part[]): Promise<Map<string, Picture>> {
  const uses = allParts(parts).flatMap((part) =>
    part.kind === "pictures" ? part.files.map(({ id }) => ({ id, width: part.width })) : [],
  );
  if (uses.length > limits.documentPictures) {
    throw refusal(413, "document_too_many_pictures", { max: limits.documentPictures });
  }
  const pictures = new Map<string, Picture>();
  for (const { id, size, storageKey } of await findFiles(
    db,
    uses.map((use) => use.id),
  )) {
    const bytes = size <= limits.pictureBytes && (await (await storage()).open(storageKey));
    const widest = Math.max(...uses.filter((use) => use.id === id).map(({ width }) => width));
    const pixels = Math.min(Math.round(widest * PIXELS_PER_MM), MOST_PIXELS);
    const picture = bytes && (await pictureForPaper(await buffer(bytes), pixels));
    if (picture) pictures.set(id, picture);
  }
  return pictures;
}
