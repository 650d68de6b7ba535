import { foldedName } from "../../i18n/fold";
import { humanize, type Labelled } from "../../i18n/text";

/** Finds fields and options by what people write for them: the key, or the label in any language. */
export class Names<Item extends Labelled> {
  private readonly tiers: [Map<string, Item[]>, (text: string) => string][];

  constructor(items: Item[]) {
    const labelsOf = ({ key, label = {} }: Item): string[] => [
      ...(typeof label === "string" ? [label] : Object.values(label)),
      humanize(key),
    ];
    const index = (
      namesOf: (item: Item) => string[],
      normal: (text: string) => string,
    ): (typeof this.tiers)[number] => {
      const found = new Map<string, Item[]>();
      for (const item of items) {
        for (const name of new Set(namesOf(item).map(normal))) {
          found.set(name, [...(found.get(name) ?? []), item]);
        }
      }
      found.delete("");
      return [found, normal];
    };
    const keysOf = ({ key }: Item): string[] => [key];
    const ignoringCase = (text: string): string => text.normalize().toLowerCase().replace(/[\s_]/g, "");
    const both = (item: Item): string[] => [item.key, ...labelsOf(item)];
    this.tiers = [
      index(keysOf, String),
      index(labelsOf, (text) => text.trim()),
      index(both, ignoringCase),
      index(both, foldedName),
    ];
  }

  /** The items that match at the strictest level that has any match. */
  all(text: string): Item[] {
    for (const [found, normal] of this.tiers) {
      const items = found.get(normal(text));
      if (items) return items;
    }
    return [];
  }

  /** Undefined unless exactly one matches. */
  one(text: string): Item | undefined {
    const items = this.all(text);
    return items.length === 1 ? items[0] : undefined;
  }

  /** The label, unless that would be read back as something else. */
  unambiguousLabel(item: Item, label: string): string {
    return this.one(label) === item ? label : item.key;
  }
}
