import { sql } from "../../../db/sql";
import { slugify } from "../../../fields/slug";
import { limits } from "../../../limits";
import type { Field } from "../../../models/definitions";
import type { Context } from "../../../query/context";
import { Select } from "../../../query/select";

/** Makes a field's slugs, and for a unique field numbers those that are taken: `hello`, `hello-2`. */
export class SlugMaker {
  /** By plain slug, the last number that it was given. */
  private readonly numbers = new Map<string, number>();

  private constructor(
    private readonly maxLength: number,
    private readonly taken?: Set<string>,
  ) {}

  /** With `wanted`, it loads only the slugs in other records that could clash with those texts. */
  static async for(
    context: Context,
    field: Field,
    wanted?: { texts: string[]; ids: string[] },
  ): Promise<SlugMaker> {
    const maxLength = Number(field.settings.maxLength ?? limits.lineLength);
    if (!field.unique) return new SlugMaker(maxLength);
    const select = new Select(context, context.catalog.ownerOf(field));
    const slug = select.column(field);
    const stems = wanted?.texts.map((text) => slugify(text, Math.max(maxLength - 8, 1))).filter(Boolean);
    const isRival = wanted
      ? sql`${slug} ^@ ANY (${stems}::text[]) AND NOT ${select.hasId(wanted.ids)}`
      : sql`${slug} IS NOT NULL`;
    const rows = await context.db.$queryRaw<
      { slug: string }[]
    >`SELECT ${slug} AS slug FROM ${select.from} WHERE ${isRival}`;
    return new SlugMaker(maxLength, new Set(rows.map((row) => row.slug)));
  }

  make(text: string): string {
    const { maxLength, taken, numbers } = this;
    const plain = slugify(text, maxLength);
    let slug = plain;
    while (slug && taken?.has(slug)) {
      const number = (numbers.get(plain) ?? 1) + 1;
      numbers.set(plain, number);
      slug = `${slugify(text, maxLength - `-${number}`.length)}-${number}`;
    }
    taken?.add(slug);
    return slug;
  }
}
