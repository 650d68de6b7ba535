import { createTranslator } from "next-intl";
import { expect, it } from "vitest";
import { messages } from "./messages";

function flatten(tree: object, prefix = ""): [string, string][] {
  return Object.entries(tree).flatMap(([key, value]) =>
    typeof value === "string" ? [[prefix + key, value]] : flatten(value, `${prefix}${key}.`),
  );
}

const argumentsOf = (message: string) =>
  [
    ...new Set(
      [
        ...message.matchAll(
          /(?<!(?:one|few|other|=0|_|date|time|read|create|update|export|import) )\{(\w+)[,}]/g,
        ),
      ].map(([, name]) => name),
    ),
  ].sort();

it.each(Object.entries(messages))(
  "has every message in %s, well formed and with the same arguments",
  (locale, tree) => {
    const shapeOf = (entries: [string, string][]) =>
      entries.map(([key, message]) => [key, argumentsOf(message)]);
    expect(shapeOf(flatten(tree))).toEqual(shapeOf(flatten(messages.en)));

    const errors: unknown[] = [];
    const translate: any = createTranslator({
      locale,
      messages: tree,
      onError: (error) => errors.push(error.message),
    });
    for (const [key, message] of flatten(tree)) {
      const values = [...message.matchAll(/\{(\w+)/g)].map(([, name]) => [name, 2]);
      const tags = [...message.matchAll(/<\/(\w+)>/g)].map(([, name]) => [name, String]);
      translate.markup(key, Object.fromEntries([...values, ...tags]));
    }
    expect(errors).toEqual([]);
  },
);
