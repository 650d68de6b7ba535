import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { aggregates } from "@/lib/formula/functions/aggregates";
import { modelsOf } from "@/lib/formula/expression";
import { functionNames } from "@/lib/formula/check";
import { systemFieldNames } from "@/lib/formula/check/system-fields";
import type { Locale } from "@/lib/i18n/locale";
import { labelOf, pluralOf } from "@/lib/i18n/text";
import type { Catalog } from "@/lib/models/catalog";
import type { Model } from "@/lib/models/definitions";
import type { Scope } from "../../conditions/scope";
import { INPUT, typesIn } from "../../conditions/values/types";

export interface Vocabulary extends Pick<Scope, "offersOld" | "variables"> {
  catalog: Catalog;
  subject: Model;
  edited?: Model;
  locale: Locale;
}

const PATH_BEFORE = /[@$]?\w[\w.]*$/;

function modelOf(path: string, subject: Model, vocabulary: Vocabulary): Model | undefined {
  const { catalog, edited = vocabulary.subject, offersOld, variables } = vocabulary;
  const type = typesIn(catalog, { subject: subject.key, edited: edited.key, offersOld, variables })(path);
  return type && modelsOf(type)[0];
}

/** The model that bare names belong to at the end of an unfinished formula: inside a set, that of its members. */
function subjectAt(text: string, vocabulary: Vocabulary): Model {
  const open: { model: Model; setFrom?: number }[] = [{ model: vocabulary.subject }];
  const bare = text.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g, (quoted) => " ".repeat(quoted.length));
  for (const { 0: mark, index } of bare.matchAll(/[[\](),]/g)) {
    const top = open.at(-1) ?? { model: vocabulary.subject };
    const before = PATH_BEFORE.exec(bare.slice(0, index))?.[0] ?? "";
    if (mark === "[") open.push({ model: modelOf(before, top.model, vocabulary) ?? top.model });
    else if (mark === "(") {
      open.push({ model: top.model, setFrom: Object.hasOwn(aggregates, before) ? index + 1 : undefined });
    } else if (mark !== "," && open.length > 1) open.pop();
    else if (top.setFrom !== undefined) {
      Object.assign(top, {
        model: modelOf(text.slice(top.setFrom, index), top.model, vocabulary) ?? top.model,
        setFrom: undefined,
      });
    }
  }
  return open.at(-1)?.model ?? vocabulary.subject;
}

function membersOf(model: Model, { catalog, locale }: Vocabulary): Completion[] {
  const reverses = catalog
    .relationsOf(model)
    .filter(({ isReverse, field }) => isReverse && field.settings.reverse);
  return [
    ...catalog
      .familyFields(model)
      .map((field) => ({ label: field.key, detail: labelOf(field, locale), boost: 2 })),
    ...reverses.map(({ key, target }) => ({ label: key, detail: pluralOf(target, locale), boost: 1 })),
    ...systemFieldNames.map((label) => ({ label, boost: -2 })),
  ];
}

/** The names that can stand where the text before the cursor ends. */
export function namesAfter(text: string, vocabulary: Vocabulary): Completion[] {
  const { catalog, locale, offersOld, variables = [] } = vocabulary;
  const subject = subjectAt(text, vocabulary);
  const owner = /([@$]?\w[\w.]*)\.\w*$/.exec(text)?.[1];
  const given = variables.map(({ key, label }) => ({ label: key, detail: label }));
  if (owner === "$input") {
    const inputs = given.filter(({ label }) => label.startsWith(INPUT));
    return inputs.map((input) => ({ ...input, label: input.label.slice(INPUT.length) }));
  }
  if (owner) {
    const model = modelOf(owner, subject, vocabulary);
    return model ? membersOf(model, vocabulary) : [];
  }
  return [
    ...membersOf(subject, vocabulary),
    ...functionNames.map((name) => ({
      label: name,
      displayLabel: `${name}()`,
      apply: `${name}(`,
    })),
    ...catalog.models.map((model) => ({
      label: `@${model.key}`,
      detail: pluralOf(model, locale),
      boost: -3,
    })),
    ...given,
    ...["$record", "$user", ...(offersOld ? ["$old"] : [])].map((label) => ({ label, boost: -1 })),
  ];
}

export function complete(
  context: CompletionContext,
  vocabulary: Vocabulary | undefined,
): CompletionResult | null {
  const text = context.state.sliceDoc(0, context.pos);
  const word = context.matchBefore(/[@$]?[a-z_]?\w*/);
  const isInText = /["']/.test(text.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g, ""));
  const isWanted = context.explicit || /([@$]|\b[a-z_]\w*\.?)$/.test(text);
  return vocabulary && word && isWanted && !isInText
    ? { from: word.from, options: namesAfter(text, vocabulary) }
    : null;
}
