import type { Text } from "../i18n/text";
import type { DEFAULT_DOCUMENT, SavedTemplates } from "./documents";
import type { SavedFormula } from "./saved-names";

/** The steps of an action, as they are stored and as a blueprint writes them. */

/** A field's name is kept like a formula, because its model is known only once the step's `in` has been checked. */
export interface Assignment {
  field: SavedFormula;
  value: SavedFormula;
}

interface Conditional {
  if?: SavedFormula;
}

export interface SetStep extends Conditional {
  type: "set";
  values: Assignment[];
  in?: SavedFormula;
}

export interface ChildRows {
  /** The id of the reference by which the children point to the new record. */
  reverse: number;
  from?: SavedFormula;
  values: Assignment[];
}

export interface CreateStep extends Conditional {
  type: "create";
  model: number;
  values: Assignment[];
  children?: ChildRows[];
}

export interface DeleteStep extends Conditional {
  type: "delete";
  records: SavedFormula;
}

/** A document by its id, or the one that every model has. */
export type Attached = number | typeof DEFAULT_DOCUMENT;

export interface MailStep extends Conditional {
  type: "mail";
  to: SavedFormula;
  subject: SavedTemplates;
  text: SavedTemplates;
  attach?: Attached[];
}

export interface NotifyStep extends Conditional {
  type: "notify";
  to: SavedFormula;
  text: SavedTemplates;
}

export interface WebhookStep extends Conditional {
  type: "webhook";
  /** The key of an endpoint. */
  endpoint: string;
}

export interface CallStep extends Conditional {
  type: "call";
  /** That of a step in the configuration file. */
  name: string;
}

export type WorkflowStep = CallStep | NotifyStep | MailStep | SetStep | CreateStep | DeleteStep | WebhookStep;

/** Formulas by the key of the field that each gives a value to. */
export type ValuesBlueprint = Record<string, string>;

export type StepBlueprint = { if?: string } & (
  | { set: ValuesBlueprint; in?: string }
  | {
      create: string;
      values?: ValuesBlueprint;
      children?: Record<string, { from?: string; values?: ValuesBlueprint }>;
    }
  | { delete: string }
  | { webhook: string }
  | { call: string }
  | { notify: string; text: Text }
  | { mail: string; subject: Text; text: Text; attach?: string[] }
);
