import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { expect, it } from "vitest";
import { allSubjects } from "../schema/plan/steps";
import { translations } from "./messages";
import { flatten } from "./messages.fixtures";

/** Stands for a part of a key that is known only when the code runs. */
const HOLE = "*";

interface Usage {
  /** Whole keys, perhaps with holes. */
  keys: string[];
  /** The strings and property names in the file, which are what may fill a hole. */
  words: string[];
}

function keysIn(node: ts.Expression): string[] {
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(keysIn);
  if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node)) return keysIn(node.expression);
  if (!ts.isTemplateExpression(node)) return [HOLE];
  return node.templateSpans.reduce(
    (starts, { expression, literal }) =>
      starts.flatMap((start) => keysIn(expression).map((part) => start + part + literal.text)),
    [node.head.text],
  );
}

/** What a translator puts before its keys, if this makes one. */
function prefixOf(node: ts.Node): string[] {
  const call =
    /^(?:await )?(?:use|get)Translations\((?:"([\w.]+)")?\)$/.exec(node.getText()) ??
    /^createTranslator\(.*namespace: "([\w.]+)"/s.exec(node.getText());
  return call ? [call[1] ? `${call[1]}.` : ""] : [];
}

function usageOf(name: string, source: string): Usage {
  const nodes: ts.Node[] = [];
  const collect = (node: ts.Node): void => void (nodes.push(node), ts.forEachChild(node, collect));
  collect(ts.createSourceFile(name, source, ts.ScriptTarget.Latest, true));

  const variables = nodes.filter(ts.isVariableDeclaration);
  /** An expression, and whatever the file assigns to a variable of that name. */
  const meaningsOf = (node: ts.Expression): ts.Expression[] => [
    node,
    ...variables.flatMap(
      (variable) => (variable.name.getText() === node.getText() && variable.initializer) || [],
    ),
  ];
  const keys = nodes
    .filter(ts.isCallExpression)
    .flatMap(({ expression, arguments: [first, section, key] }) => {
      if (expression.getText() === "word" && key) {
        return keysIn(key).map((rest) => `${keysIn(section)[0]}.${rest}`);
      }
      const callee = ts.isPropertyAccessExpression(expression) ? expression.expression : expression;
      const prefixes = meaningsOf(ts.isParenthesizedExpression(callee) ? callee.expression : callee).flatMap(
        prefixOf,
      );
      return prefixes.flatMap((prefix) =>
        meaningsOf(first)
          .flatMap(keysIn)
          .map((rest) => prefix + rest),
      );
    });
  const words = nodes.flatMap((node) => {
    if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) return node.text;
    return ts.isObjectLiteralElement(node) || ts.isPropertySignature(node)
      ? (node.name?.getText() ?? [])
      : [];
  });
  const codes = nodes
    .filter(ts.isPropertyAssignment)
    .filter((property) => property.name.getText() === "code")
    .flatMap(({ initializer }) => keysIn(initializer).map((code) => `problems.${code}`));
  return { keys: [...keys, ...codes], words };
}

// A plan's steps are named by a verb and a kind of definition, so no file spells these out.
const stepActions = new Set(
  allSubjects().flatMap((subject) => {
    const name = subject[0].toUpperCase() + subject.slice(1);
    return [...["add", "rename", "change", "remove"].map((verb) => verb + name), `reorder${name}s`];
  }),
);

function unused(messages: string[], usages: Usage[]): string[] {
  const words = new Set(usages.flatMap((usage) => usage.words));
  const patterns = [...new Set(usages.flatMap((usage) => usage.keys))].map(
    (key) => new RegExp(`^${key.replaceAll(".", "\\.").replaceAll(HOLE, "(.+)")}$`),
  );
  const isUsed = (message: string) =>
    patterns.some((pattern) =>
      pattern
        .exec(message)
        ?.slice(1)
        .every((part) => words.has(part) || stepActions.has(part)),
    );
  return messages.filter((message) => !isUsed(message));
}

it("has no message that the product does not use", () => {
  const usages = ["app", "components", "examples", "lib"]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
    .filter((file) => /\.tsx?$/.test(file) && !/\.(test|fixtures)\.|generated/.test(file))
    .map((file) => usageOf(file, readFileSync(file, "utf8")));
  expect(unused([...flatten(translations.en).keys()], usages)).toEqual([]);
});

it("tells a used message from one that is only like it", () => {
  const source =
    'const t = useTranslations("a"); t(on ? "yes" : "no"); ["red"].map((hue) => t(`hues.${hue}`));';
  const messages = ["a.yes", "a.no", "a.hues.red", "a.hues.blue", "a.red", "b.yes"];
  expect(unused(messages, [usageOf("a.ts", source)])).toEqual(["a.hues.blue", "a.red", "b.yes"]);
});
