import { type MessageFormatElement, parse, TYPE } from "@formatjs/icu-messageformat-parser";
import { createTranslator } from "next-intl";
import { describe, expect, it } from "vitest";
import { localeFor, productLanguages, type ProductLanguage } from "./locale";
import { messagesIn, translations, word } from "./messages";
import { overlaid } from "./messages/areas";
import { isolateArguments } from "./messages/isolate";
import { flatten } from "./messages.fixtures";

const english = flatten(translations.en);

function elementsOf(elements: MessageFormatElement[]): MessageFormatElement[] {
  return elements.flatMap((element) => {
    const branches = "options" in element ? Object.values(element.options).flatMap(({ value }) => value) : [];
    return [element, ...elementsOf("children" in element ? element.children : branches)];
  });
}

/** What a caller must pass: each argument and tag, and the cases of each select. */
function needsOf(message: string): string[] {
  const needs = elementsOf(parse(message)).flatMap((element) => {
    if (element.type === TYPE.literal || element.type === TYPE.pound) return [];
    if (element.type === TYPE.select) {
      return Object.keys(element.options).map((key) => `${element.value}=${key}`);
    }
    return element.type === TYPE.tag ? `<${element.value}>` : element.value;
  });
  return [...new Set(needs)].sort();
}

const sampleValues = (message: string) =>
  Object.fromEntries(
    needsOf(message).map((need) => [/\w+/.exec(need)?.[0], need.startsWith("<") ? String : 3]),
  );

/** The forms that counts up to a thousand need. Words that stand by no number need only a singular and a plural. */
function formsLacking(message: string, language: string): string[] {
  const rules = new Intl.PluralRules(language);
  return elementsOf(parse(message)).flatMap((element) => {
    if (element.type !== TYPE.plural) return [];
    const given = Object.keys(element.options);
    if (given.every((form) => form === "other" || form.startsWith("="))) return [];
    if (!elementsOf([element]).some(({ type }) => type === TYPE.pound)) return [];
    const counts = [...Array(1000).keys()].filter((count) => !given.includes(`=${count}`));
    // `other` may stand for the form of the largest counts, such as Polish `many`.
    const forms = new Set(counts.map((count) => rules.select(count)));
    if (!forms.has("other")) forms.delete(rules.select(1000));
    return [...forms].filter((form) => !given.includes(form));
  });
}

describe.each(Object.keys(productLanguages) as ProductLanguage[])("the messages in %s", (language) => {
  const own = flatten(translations[language]);

  it("are those of English, no more and no fewer", () => {
    expect([...english.keys()].filter((key) => !own.get(key))).toEqual([]);
    expect([...own.keys()].filter((key) => !english.has(key))).toEqual([]);
  });

  it("take the same arguments as in English", () => {
    for (const [key, message] of own) {
      expect.soft(needsOf(message), key).toEqual(needsOf(english.get(key) ?? message));
    }
  });

  it("have every plural form of the language", () => {
    for (const [key, message] of own) expect.soft(formsLacking(message, language), key).toEqual([]);
  });

  it("can all be worded, and leave no brace behind", () => {
    const translate: any = createTranslator({
      locale: language,
      messages: messagesIn(language),
      onError: (error) => expect.fail(error.message),
    });
    for (const [key, message] of english) {
      expect.soft(translate.markup(key, sampleValues(message)), key).not.toMatch(/\{\w+[,}]/);
    }
  });

  it("need no time zone", () => {
    for (const [key, message] of flatten(messagesIn(language))) {
      expect.soft(message, key).not.toMatch(/\{\s*\w+\s*,\s*(date|time)\b/);
    }
  });
});

it("notices a plural form that is lacking", () => {
  expect(formsLacking("{n, plural, one {# a} other {# b}}", "ar")).toEqual(["zero", "two", "few", "many"]);
  expect(formsLacking("{n, plural, one {# a} other {# b}}", "pl")).toEqual(["few"]);
});

it("falls back message by message, at any depth", () => {
  expect(overlaid({ a: { b: { c: "C", d: "D" } } }, { a: { b: { c: "Ç" } } })).toEqual({
    a: { b: { c: "Ç", d: "D" } },
  });
});

it("isolates the arguments of a right-to-left sentence, and nothing else", () => {
  expect(
    word(localeFor(["ar"], "en", "UTC"), "problems", "too_small", { field: "Price (net)", min: "-5" }),
  ).toBe("يجب ألا تقل قيمة \u2068Price (net)\u2069 عن \u2068-5\u2069.");
  expect(isolateArguments({ a: "{kind, select, csv {CSV} other {{name}}}", b: "{message}" })).toEqual({
    a: "{kind, select, csv {CSV} other {\u2068{name}\u2069}}",
    b: "{message}",
  });
});
