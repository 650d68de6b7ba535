import type { Sharp } from "sharp";
import { log } from "../log";
import { Turns } from "../turns";

export const THUMBNAIL_TYPE = "image/webp";

const SIDES = { small: 160, large: 480 };
const MAX_PIXELS = 120_000_000;

/** Some formats are decoded whole, so the pictures that are decoded at once share the pixels of the largest. */
const turns = new Turns(MAX_PIXELS);

/** Null for an image that is damaged or too large. */
async function converted<Result>(
  source: string | Buffer,
  convert: (picture: Sharp) => Promise<Result>,
): Promise<Result | null> {
  try {
    const { default: sharp } = await import("sharp");
    // Its cache would keep the file open after it has been moved.
    sharp.cache(false);
    const picture = sharp(source, { limitInputPixels: MAX_PIXELS, autoOrient: true, failOn: "error" });
    const { width, height } = await picture.metadata();
    const endTurn = await turns.take(width * height);
    return await convert(picture.timeout({ seconds: 20 })).finally(endTurn);
  } catch (error) {
    log.warn({ reason: (error as Error).message }, "A picture could not be read");
    return null;
  }
}

/** A file without one is still stored, and is shown with an icon. */
export function thumbnailOf(
  source: string | Buffer,
  size: keyof typeof SIDES = "small",
): Promise<Uint8Array<ArrayBuffer> | null> {
  return converted(source, async (picture) => {
    const small = picture
      .resize(SIDES[size], SIDES[size], { fit: "inside", withoutEnlargement: true })
      .webp();
    return new Uint8Array(await small.toBuffer());
  });
}

/** On white, at most `width` pixels wide. A PDF holds a JPEG as it is, with no need to decode it. */
export function pictureForPaper(
  bytes: Buffer,
  width: number,
): Promise<{ jpeg: Buffer; width: number; height: number } | null> {
  return converted(bytes, async (picture) => {
    const { data, info } = await picture
      .resize(width, 2 * width, { fit: "inside", withoutEnlargement: true })
      .flatten({ background: "white" })
      .jpeg({ quality: 90, chromaSubsampling: "4:4:4" })
      .toBuffer({ resolveWithObject: true });
    return { jpeg: data, width: info.width, height: info.height };
  });
}
