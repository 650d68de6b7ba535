import { humanize, type Text, translationsOf } from "@/lib/i18n/text";
import type { ActionBlueprint, Blueprint, FieldBlueprint, ModelBlueprint } from "@/lib/schema/blueprint";
import type { Patch } from "../designer/editing/patches";
import { walkDocument } from "./document-texts";
import { walkSteps } from "./step-texts";

export type TextKind =
  | "model"
  | "plural"
  | "description"
  | "group"
  | "field"
  | "help"
  | "option"
  | "override"
  | "section"
  | "rule"
  | "lock"
  | "view"
  | "action"
  | "confirm"
  | "input"
  | "automation"
  | "subject"
  | "message"
  | "document"
  | "documentText"
  | "role";

/** A text that people read, in every language that it has. */
export interface Translatable {
  /** It stays the same while other parts of the blueprint change. */
  id: string;
  kind: TextKind;
  /** The key of the model that it belongs to. Groups and roles have none. */
  model?: string;
  /** The keys that lead to it from there. */
  keys: string[];
  /** Where a refusal would name it. */
  path: string;
  words: Record<string, string>;
  /** What is shown in the site's language while it has no words there. */
  standIn?: string;
}

/** What was typed, by a text's id and then by language. An empty string drops a translation. */
export type Edits = ReadonlyMap<string, Record<string, string>>;

type Place = Omit<Translatable, "words" | "id"> & { id?: string; text: Text | undefined };

/** Called for each text. Returns what to write there, if anything. */
type Visitor = (place: Place) => Patch | undefined;

function inherits(models: ModelBlueprint[], model: ModelBlueprint, key: string): boolean {
  const parent = models.find((other) => other.key === model.extends);
  return (
    parent !== undefined &&
    (parent.fields.some((field) => field.key === key) || inherits(models, parent, key))
  );
}

/** A list is named whole or not at all, because one that names only some of its items may reorder them. */
function touched(items: Patch[] | undefined): Patch[] | undefined {
  const trimmed = items?.map((item) => Object.fromEntries(Object.entries(item).filter(([, value]) => value)));
  return trimmed?.some((item) => Object.keys(item).length > 1) ? trimmed : undefined;
}

function walkModel(
  models: ModelBlueprint[],
  model: ModelBlueprint,
  siteLanguage: string,
  visit: Visitor,
): Patch {
  const at = (
    kind: TextKind,
    path: string,
    text: Text | undefined,
    keys: string[] = [],
    rest?: Partial<Place>,
  ) => visit({ kind, model: model.key, keys, path: `models.${model.key}.${path}`, text, ...rest });
  // A label is always shown, if only as its key. Other texts need translating once someone has written them.
  const labelAt = (kind: TextKind, path: string, item: { key: string; label?: Text }, keys: string[]) =>
    at(kind, path, item.label, keys, { standIn: humanize(item.key) });

  const walkOptions = (
    options: FieldBlueprint["options"],
    path: string,
    keys: string[],
  ): Patch[] | undefined =>
    touched(
      options?.map((option) => ({
        key: option.key,
        label: labelAt("option", `${path}.options.${option.key}.label`, option, [...keys, option.key]),
      })),
    );
  const walkField = (field: FieldBlueprint): Patch => {
    const { key, label, help, options } = field;
    const path = `fields.${key}`;
    const isOverride = inherits(models, model, key);
    return {
      key,
      label: isOverride
        ? label && at("override", `${path}.label`, label, [key])
        : labelAt("field", `${path}.label`, field, [key]),
      help: help && at("help", `${path}.help`, help, [key]),
      options: walkOptions(options, path, [key]),
    };
  };
  const stepsOf = (
    list: string,
    { key, steps }: Pick<ActionBlueprint, "key" | "steps">,
  ): Patch[] | undefined =>
    walkSteps(steps, siteLanguage, (kind, path, text) => at(kind, `${list}.${key}.${path}`, text, [key]));
  const walkAction = (action: ActionBlueprint): Patch => {
    const { key, confirm, ask } = action;
    const walkInput = (input: FieldBlueprint): Patch => {
      const [path, keys] = [`actions.${key}.ask.${input.key}`, [key, input.key]];
      return {
        key: input.key,
        label: labelAt("input", `${path}.label`, input, keys),
        help: input.help && at("help", `${path}.help`, input.help, keys),
        options: walkOptions(input.options, path, keys),
      };
    };
    return {
      key,
      label: labelAt("action", `actions.${key}.label`, action, [key]),
      confirm: confirm && at("confirm", `actions.${key}.confirm`, confirm, [key]),
      ask: touched(ask?.map(walkInput)),
      steps: stepsOf("actions", action),
    };
  };
  // Sections have no keys, so they are known by their first field, and are written back whole.
  const walkForm = (): Patch | undefined => {
    const written = model.form?.sections ?? [];
    const changes = written.map(({ label, fields: [first] }, index) => {
      const id = `${model.key}:section:${first ?? index}`;
      return label && at("section", `form.sections.${index}.label`, label, [], { id });
    });
    const sections = written.map((section, index) =>
      changes[index]
        ? { ...section, label: { ...translationsOf(section.label, siteLanguage), ...changes[index] } }
        : section,
    );
    return changes.some(Boolean) ? { sections } : undefined;
  };

  const lockMessage = (): Patch | undefined => {
    const message = model.lock?.message && at("lock", "lock.message", model.lock.message);
    return message ? { message } : undefined;
  };

  const { key, plural, help, group, singleton } = model;
  // Models are grouped together only while their group texts are equal, so a group is translated once for all of them.
  const groupWords = translationsOf(group, siteLanguage);
  const groupId = `group:${groupWords[siteLanguage] ?? Object.values(groupWords)[0]}`;
  return {
    key,
    label: labelAt("model", "label", model, []),
    plural: (plural || !singleton) && at("plural", "plural", plural),
    help: help && at("description", "help", help),
    group: group && at("group", "group", group, [], { id: groupId, model: undefined }),
    fields: touched(model.fields.map(walkField)),
    form: walkForm(),
    rules: touched(
      model.rules?.map((rule) => ({
        key: rule.key,
        message: rule.message && at("rule", `rules.${rule.key}.message`, rule.message, [rule.key]),
      })),
    ),
    lock: lockMessage(),
    actions: touched(model.actions?.map(walkAction)),
    automations: touched(
      model.automations?.map((automation) => ({
        key: automation.key,
        label: labelAt("automation", `automations.${automation.key}.label`, automation, [automation.key]),
        steps: stepsOf("automations", automation),
      })),
    ),
    documents: touched(
      model.documents?.map((document) =>
        walkDocument(document, siteLanguage, (kind, path, text) => {
          const standIn = kind === "document" ? humanize(document.key) : undefined;
          return at(kind, `documents.${document.key}.${path}`, text, [document.key], { standIn });
        }),
      ),
    ),
    views: touched(
      model.views?.map((view) => ({
        key: view.key,
        label: labelAt("view", `views.${view.key}.label`, view, [view.key]),
      })),
    ),
  };
}

/** The one walk behind both the list and the patch, so whatever is listed can be saved. */
function walk({ format, models, roles }: Blueprint, siteLanguage: string, visit: Visitor): Patch {
  return {
    format,
    models: touched(models.map((model) => walkModel(models, model, siteLanguage, visit))),
    roles: touched(
      roles?.map(({ key, label }) => ({
        key,
        label: visit({
          kind: "role",
          keys: [key],
          path: `roles.${key}.label`,
          text: label,
          standIn: humanize(key),
        }),
      })),
    ),
  };
}

/** Every text of a blueprint: the groups, then model by model, then the roles. */
export function listTexts(blueprint: Blueprint, siteLanguage: string): Translatable[] {
  const texts = new Map<string, Translatable>();
  walk(blueprint, siteLanguage, ({ text, path, id = path, ...place }) => {
    const own = Object.entries(translationsOf(text, siteLanguage));
    // If a group's models disagree on a translation, the group has none.
    const shared = texts.get(id)?.words;
    const words = Object.fromEntries(own.filter(([tag, written]) => !shared || shared[tag] === written));
    texts.set(id, { ...place, id, path, words });
    return undefined;
  });
  return [...texts.values()].sort((a, b) => Number(b.kind === "group") - Number(a.kind === "group"));
}

/** The blueprint that makes these edits, and changes nothing else. */
export function patchTexts(blueprint: Blueprint, siteLanguage: string, edits: Edits): Patch {
  return walk(blueprint, siteLanguage, ({ path, id = path }) => {
    const typed = edits.get(id);
    return (
      typed && Object.fromEntries(Object.entries(typed).map(([tag, words]) => [tag, words.trim() || null]))
    );
  });
}
