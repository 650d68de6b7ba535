import type { Expression } from "../../formula/expression";
import type { Trigger } from "../../models/automations";
import type { Catalog } from "../../models/catalog";
import type { Model, SavedFormula } from "../../models/definitions";
import type { SavedTemplates } from "../../models/documents";
import type { Assignment, Attached, StepBlueprint, WebhookStep, WorkflowStep } from "../../models/steps";
import type { MessageParams, ProblemCode } from "../../problems";
import type { RecordInput, Values } from "../../records/record";
import type { CheckedTemplates } from "../../templates";
import type { CheckedAssignment } from "./assignments";
import type { StepChecker } from "./checker";

/** A step type reaches the planner and the database only through these interfaces, so the designer can load it too. */

/** An object in a blueprint: a step, or a part of one. Each method reports what is wrong with its property. */
export interface Entry {
  /** Refuses any other property. */
  allow(names: string[]): void;
  /** `former` is what stood in this place before. If the text is the same, it keeps its meaning through renames. */
  formula(name: string, former?: SavedFormula): SavedFormula | undefined;
  assignments(name: string, former?: Assignment[]): Assignment[];
  /** Text with formulas in it, or a map of languages to such texts. It is required. */
  template(name: string, former?: SavedTemplates): SavedTemplates | undefined;
  /** A list of the keys of the model's documents. */
  documents(name: string): Attached[] | undefined;
  /** A text that is no formula, or else undefined. This one reports nothing. */
  plain(name: string): string | undefined;
  /** The id of the model that a property names. */
  model(name: string): number | undefined;
  /** The objects in a property that maps relations of a model to them, each with its reference's id once that is known. */
  relations(name: string, model: number, read: (entry: Entry, reverse: number) => void): void;
  report(name: string, code: ProblemCode, params?: MessageParams): void;
}

/** One record's pass through a list of steps. */
export interface Run {
  readonly id: string;
  /** Absent for an action. */
  readonly trigger?: Trigger;
  /** As text, by the names that their expressions have. */
  readonly variables: Map<string, string | null>;
}

/** A run, and one of the records that a formula gave for it. */
export interface Match {
  run: Run;
  id: string;
}

/** A message that a step sends after the commit. */
export interface Sending {
  run: Run;
  kind: "webhook" | "mail" | "notify";
  /** As people read them: an endpoint's key, addresses, or users' names. */
  to: string[];
  /** A mail's subject, or a notification's text. */
  text?: string;
}

export interface CheckedMail {
  /** It gives a user, an address, or several of either. */
  to: Expression;
  subject: CheckedTemplates;
  text: CheckedTemplates;
  /** Documents, by key. */
  attach: string[];
}

/** What a step can do, for all the runs of a batch at once. It sees only the runs that meet the step's `if`. */
export interface Batch {
  /** Each run with its own record, or with each of those that a reference or a set gives. In the order of the runs. */
  find(records?: Expression): Promise<Match[]>;
  /** The same, once those records are locked, so that nobody changes them between reading and writing. */
  lock(records: Expression, purpose: "update" | "delete"): Promise<Match[]>;
  /** The values for each match. Bare names are those of its record, which is of `model`. */
  evaluate(model: Model, matches: Match[], values: CheckedAssignment[]): Promise<Values[]>;
  /** By id, the values that each record is left with if its matches set them one after another. */
  accumulate(model: Model, matches: Match[], values: CheckedAssignment[]): Promise<Map<string, Values>>;
  /** Cuts items into parts that are small enough to be read and saved together. */
  split<Item>(items: Item[], matchesOf: (item: Item) => [Model, Match[]][]): Promise<Item[][]>;
  /** Gives the records' ids in the same order. */
  save(model: Model, inputs: (RecordInput & { run: Run })[]): Promise<string[]>;
  remove(model: Model, ids: string[]): Promise<void>;
  /** Runs a step of the configuration file for each run. */
  call(name: string, inputs: CheckedAssignment[]): Promise<void>;
  /** Puts a message about its run's record in the inbox of each match, which is a user. */
  notify(matches: Match[], text: CheckedTemplates): Promise<void>;
  /** Puts a message in the outbox for each run and recipient, once the operation has made its last write. */
  mail(mail: CheckedMail): Promise<void>;
  /** The body is made when the operation has done all its writes. */
  sendWebhook(step: WebhookStep, matches: Match[]): Promise<void>;
  /** A step that sends messages stores them, and then tells of each here, for dry runs to count and tries to show. */
  report(messages: Sending[]): Promise<void>;
}

export interface StepType<Step extends WorkflowStep = WorkflowStep> {
  /** Besides `if`, and the one that has the type's name. */
  properties: string[];
  /** It sends a message, and writes no record. */
  sends?: true;
  read(entry: Entry, former?: Step): Step | undefined;
  export(step: Step, catalog: Catalog): StepBlueprint;
  /** Checks every formula and name, and gives what carries the step out. Undefined if it has a fault. */
  check(step: Step, checker: StepChecker): ((batch: Batch) => Promise<void>) | undefined;
  /** Every formula and field name that it holds, apart from `if`. */
  formulas(step: Step): (SavedFormula | undefined)[];
  /** The models and fields that it holds by id. */
  needs?(step: Step): ({ model: number } | { field: number })[];
}
