import { log } from "../log";
import { Turns } from "../turns";

export const THUMBNAIL_TYPE = "image/webp";

const SIDE = 160;
const MAX_PIXELS = 120_000_000;

/** Some formats are decoded whole, so the pictures that are decoded at once share the pixels of the largest. */
const turns = new Turns(MAX_PIXELS);

/** Null for an image that is damaged or too large. The file is still stored, and is shown with an icon. */
export async function thumbnailOf(path: string): Promise<Uint8Array<ArrayBuffer> | null> {
  try {
    const { default: sharp } = await import("sharp");
    // Its cache would keep the file open after it has been moved.
    sharp.cache(false);
    const picture = sharp(path, { limitInputPixels: MAX_PIXELS, autoOrient: true, failOn: "error" });
    const { width, height } = await picture.metadata();
    const endTurn = await turns.take(width * height);
    const small = picture
      .resize(SIDE, SIDE, { fit: "inside", withoutEnlargement: true })
      .timeout({ seconds: 20 })
      .webp();
    return new Uint8Array(await small.toBuffer().finally(endTurn));
  } catch (error) {
    log.warn({ reason: (error as Error).message }, "A picture got no thumbnail");
    return null;
  }
}
