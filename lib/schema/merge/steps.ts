import { FormulaError } from "../../formula/error";
import { writeFormula } from "../../formula/saved";
import { formulasOfTemplates, splitTemplate } from "../../formula/template";
import { isPlainObject } from "../../json";
import { limits } from "../../limits";
import type { Catalog } from "../../models/catalog";
import type { Model, SavedFormula } from "../../models/definitions";
import {
  DEFAULT_DOCUMENT,
  type Document,
  documentsOf,
  type SavedTemplate,
  type SavedTemplates,
} from "../../models/documents";
import { unknownName } from "../../models/nearest";
import type { Relation } from "../../models/relations";
import type { Assignment, Attached, WorkflowStep } from "../../models/steps";
import { type MessageParams, type ProblemCode, quotable } from "../../problems";
import { stepTypes } from "../../workflows/steps";
import type { Entry } from "../../workflows/steps/step-type";
import { type Draft, mergedText } from "../draft";
import type { Place } from "../kinds/kind";
import { templateProperty } from "./blocks";
import { mergeFormula } from "./formula";

/** Reads a blueprint's list of steps. Steps have no keys to be merged by, so the list is replaced whole. */

class StepEntry implements Entry {
  constructor(
    private readonly draft: Draft,
    private readonly given: Record<string, unknown>,
    private readonly path: string,
    private readonly owner: Model,
  ) {}

  report(name: string, code: ProblemCode, params?: MessageParams): void {
    this.draft.report(`${this.path}.${quotable(name)}`, code, { name: quotable(name), ...params });
  }

  allow(names: string[]): void {
    for (const [name, value] of Object.entries(this.given)) {
      if (value === undefined || names.includes(name)) continue;
      this.report(name, "unknown_property", unknownName(name, names));
    }
  }

  formula(name: string, former?: SavedFormula): SavedFormula | undefined {
    const text = this.given[name] ?? undefined;
    if (text === undefined) return undefined;
    // A condition or a target that went missing by mistake would write to other records than were meant.
    if (typeof text !== "string" || !text.trim()) return void this.report(name, "step_expected_formula");
    return this.merged(text, former);
  }

  assignments(name: string, former: Assignment[] = []): Assignment[] {
    const values = this.inner(name);
    const given = Object.entries(values?.given ?? {});
    if (given.length > limits.fieldsPerModel) {
      this.report(name, "too_many", { name: "fields", max: limits.fieldsPerModel });
      return [];
    }
    const olds = new Map(former.map((old) => [writeFormula(old.field, this.draft.before), old]));
    return given.flatMap(([key, text]) => {
      if (text === null) values?.report(key, "step_expected_formula");
      const value = values?.formula(key, olds.get(key)?.value);
      return value ? { field: this.merged(key, olds.get(key)?.field), value } : [];
    });
  }

  template(name: string, former: SavedTemplates = []): SavedTemplates | undefined {
    const { draft } = this;
    const given = templateProperty.schema.safeParse(this.given[name] ?? "");
    if (!given.success) return void this.report(name, templateProperty.code, templateProperty.params);
    const text = mergedText(undefined, given.data, draft.siteLanguage);
    if (text === null) return void this.report(name, "step_text_missing");
    const olds = new Map(formulasOfTemplates(former).map((old) => [writeFormula(old, draft.before), old]));
    const save = (one: string, at: string): SavedTemplate => {
      try {
        return splitTemplate(one).map((part) =>
          typeof part === "string" ? part : { formula: this.merged(part.source, olds.get(part.source)) },
        );
      } catch (error) {
        if (!(error instanceof FormulaError)) throw error;
        draft.problems.push(error.at(`${this.path}.${at}`));
        return [];
      }
    };
    return typeof text === "string"
      ? save(text, name)
      : Object.fromEntries(Object.entries(text).map(([tag, one]) => [tag, save(one, `${name}.${tag}`)]));
  }

  documents(name: string): Attached[] | undefined {
    const [{ draft, owner }, given] = [this, this.given[name] ?? []];
    if (!Array.isArray(given) || !given.every((key) => typeof key === "string")) {
      return void this.report(name, "step_expected_documents");
    }
    const keys = [...new Set(given)];
    if (keys.length > limits.mailAttachments) {
      return void this.report(name, "too_many", { max: limits.mailAttachments });
    }
    const documentsIn = (catalog: Catalog): Document[] => {
      const model = catalog.findModel(owner.id);
      return model ? documentsOf(catalog.lineage(model)).map(({ document }) => document) : [];
    };
    const attached: Attached[] = [];
    // A model inherits documents only once it has found its parent.
    const resolve = (catalog: Catalog): void => {
      const known = documentsIn(catalog);
      for (const key of keys) {
        // A key that this blueprint renames keeps its old meaning.
        const found = [...known, ...documentsIn(draft.before)].find((document) => document.key === key);
        const others = [DEFAULT_DOCUMENT, ...known.map((document) => document.key)];
        if (found || key === DEFAULT_DOCUMENT) attached.push(found?.id ?? DEFAULT_DOCUMENT);
        else this.report(name, "unknown_document", unknownName(key, others));
      }
    };
    draft.later(() => draft.later(resolve));
    return keys.length > 0 ? attached : undefined;
  }

  plain(name: string): string | undefined {
    const text = this.given[name];
    return typeof text === "string" ? text : undefined;
  }

  model(name: string): number | undefined {
    const key = this.given[name];
    if (typeof key !== "string") return void this.report(name, "expected_string");
    const { models } = this.draft.definitions;
    // A key that this blueprint renames or removes keeps its old meaning.
    const model = [...models, ...this.draft.before.models].find((candidate) => candidate.key === key);
    const known = models.map((other) => other.key);
    return model?.id ?? void this.report(name, "unknown_target", unknownName(key, known));
  }

  relations(name: string, id: number, read: (entry: Entry, reverse: number) => void): void {
    const { draft } = this;
    const relations = this.inner(name);
    const reversesIn = (catalog: Catalog): Relation[] => {
      const model = catalog.findModel(id);
      return model ? catalog.relationsOf(model).filter(({ link }) => !link) : [];
    };
    // Relations exist only once every reference has found its target.
    const resolve = (catalog: Catalog): void => {
      const known = reversesIn(catalog);
      for (const key of Object.keys(relations?.given ?? {})) {
        const relation = [...known, ...reversesIn(draft.before)].find((candidate) => candidate.key === key);
        const [entry, keys] = [relations?.inner(key), known.map((other) => other.key)];
        if (!relation) relations?.report(key, "unknown_relation", unknownName(key, keys));
        else if (entry) read(entry, relation.field.id);
      }
    };
    if (relations) draft.later(() => draft.later(resolve));
  }

  private inner(name: string): StepEntry | undefined {
    const value = this.given[name] ?? undefined;
    if (isPlainObject(value)) {
      return new StepEntry(this.draft, value, `${this.path}.${quotable(name)}`, this.owner);
    }
    return value === undefined ? undefined : void this.report(name, "expected_object");
  }

  /** The step keeps the list that this gives, so its parts are replaced in place. */
  private merged(text: string, former: SavedFormula | undefined): SavedFormula {
    const [held, formula]: [{ formula?: SavedFormula }, SavedFormula] = [{ formula: former }, [text]];
    mergeFormula(this.draft, held, "formula", text);
    this.draft.later(() => formula.splice(0, Infinity, ...(held.formula ?? [text])));
    return formula;
  }
}

function readStep(
  draft: Draft,
  input: unknown,
  { owner, path }: Place,
  former?: WorkflowStep,
): WorkflowStep | undefined {
  if (!isPlainObject(input)) return void draft.report(path, "expected_object", { name: path });
  const entry = new StepEntry(draft, input, path, owner);
  const names = Object.keys(stepTypes) as WorkflowStep["type"][];
  const isGiven = (name: string): boolean => (input[name] ?? null) !== null;
  const values = names.join(", ");
  const [name, ...others] = names.filter(isGiven);
  if (!name || others.length > 0) return void draft.report(path, "step_type", { values });
  entry.allow([name, ...stepTypes[name].properties, "if"]);
  const known = draft.problems.length;
  const step = stepTypes[name].read(entry, former?.type === name ? former : undefined);
  const condition = entry.formula("if", former?.if);
  // What is left of it would only cause further problems.
  if (draft.problems.length > known) return undefined;
  if (step && condition) step.if = condition;
  return step;
}

export function readSteps(
  draft: Draft,
  inputs: unknown[],
  former: WorkflowStep[],
  { owner, path }: Place,
): WorkflowStep[] {
  if (inputs.length > limits.stepsPerList) {
    draft.report(path, "too_many", { name: "steps", max: limits.stepsPerList });
    return [];
  }
  const steps = inputs.map((input, index) =>
    readStep(draft, input, { owner, path: `${path}.${index}` }, former[index]),
  );
  // Those after one that could not be read would be checked under the wrong numbers, and without its `$created`.
  const unread = steps.indexOf(undefined);
  return steps.slice(0, unread < 0 ? undefined : unread).filter((step) => step !== undefined);
}
