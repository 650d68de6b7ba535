import { isSingleChoice } from "@/lib/fields/traits";
import { quoteText } from "@/lib/formula/syntax";
import type { Catalog } from "@/lib/models/catalog";
import { type Field, fieldByKey, type Model, ownFields } from "@/lib/models/definitions";
import { suggestKey } from "@/lib/models/keys";
import { BLUEPRINT_FORMAT, type OptionBlueprint } from "@/lib/schema/blueprint";
import { stateFields, transitionsOf } from "@/lib/workflows/transitions";
import { runnersPatch } from "../../../roles/running";
import type { Patch } from "../../editing/patches";
import { actionsOf, takenActionKeys, takenFieldKeys } from "../actions";
import { namesakeOf } from "../likeness";
import type { Say } from "./phrases";

export interface Approval {
  /** The choice field to keep the state in. Without it, a new one is added. */
  field?: Field;
  /** The keys of that field's other options from which a record can be sent. */
  sendsFrom: string[];
  /** Roles, by key. */
  senders: string[];
  approvers: string[];
  /** Whether a record is locked while it is sent or approved. */
  locks: boolean;
}

const COLORS = { draft: "gray", sent: "blue", approved: "green", rejected: "red" };

type Stage = keyof typeof COLORS;

const stages = Object.keys(COLORS) as Stage[];

/** A subtype cannot add options to a field that it inherits. */
export function reusableFields(model: Model): Field[] {
  return ownFields(model).filter(({ type }) => isSingleChoice(type));
}

const optionFor = (stage: Stage, field: Field | undefined, say: Say): OptionBlueprint | undefined =>
  namesakeOf({ key: stage, label: say(stage) }, field?.settings.options ?? []);

/** The field that already holds a state, if there is one. A Priority or a Colour is not it. */
export function likelyField(model: Model, say: Say): Field | undefined {
  const fields = reusableFields(model);
  return (
    fields.find((field) => stateFields(model).includes(field)) ??
    namesakeOf({ key: "status", label: say("status") }, fields) ??
    fields.find(({ key }) => ["state", "stage"].includes(key)) ??
    fields.find((field) => stages.some((stage) => optionFor(stage, field, say)))
  );
}

/** The state that a model's approval ends in, if it has one. */
export function approvedState(model: Model, say: Say): { field: Field; option: string } | undefined {
  return stateFields(model).flatMap((field) => {
    const option = optionFor("approved", field, say);
    return option ? { field, option: option.key } : [];
  })[0];
}

export function hasApproval(catalog: Catalog, model: Model, say: Say): boolean {
  const state = approvedState(model, say);
  const actions = actionsOf(catalog, model).map(({ action }) => action);
  return state !== undefined && transitionsOf(actions, state.field).some(({ to }) => to === state.option);
}

/** The options of a reused field that are none of the approval's own. */
export function otherOptions(field: Field | undefined, say: Say): OptionBlueprint[] {
  const own = stages.map((stage) => optionFor(stage, field, say));
  return (field?.settings.options ?? []).filter((option) => !own.includes(option));
}

export const mayGetLock = (model: Model): boolean => !model.lock && !model.builtIn;

/** What the model's actions keep for themselves, and must still be able to set: a state, or a link to what they made. */
function keptByActions(catalog: Catalog, model: Model): string[] {
  const steps = actionsOf(catalog, model).flatMap(({ action }) => action.steps ?? []);
  return steps
    .flatMap((step) => ("set" in step && !step.in ? Object.entries(step.set) : []))
    .flatMap(([key, value]) => (fieldByKey(model, key)?.readOnly || value === "$created" ? key : []));
}

/** The one change that adds an approval: its state, the reason for a rejection, four actions, who runs them, and a lock. */
export function approvalChange(catalog: Catalog, model: Model, approval: Approval, say: Say): Patch {
  const { field, senders, approvers } = approval;
  const status = field?.key ?? suggestKey("status", takenFieldKeys(catalog, model), "status");
  const reason = suggestKey("rejection_reason", takenFieldKeys(catalog, model), "reason");
  const keyOf = (stage: Stage): string => optionFor(stage, field, say)?.key ?? stage;
  const is = (stage: Stage): string => `${status} = ${quoteText(keyOf(stage))}`;
  const to = (stage: Stage): Record<string, string> => ({ [status]: quoteText(keyOf(stage)) });
  const named = (name: "send" | "approve" | "reject" | "revise") => ({
    key: suggestKey(name, takenActionKeys(catalog, model), name),
    label: say(name),
  });

  // Nobody can choose a state any more, so a record that has none must be able to set off too.
  const starts = [...new Set([keyOf("draft"), ...approval.sendsFrom])].map(quoteText);
  const isUnsent = [
    starts.length > 1 ? `${status} in [${starts.join(", ")}]` : is("draft"),
    ...(field && !field.required ? [`${status} = null`] : []),
  ].join(" or ");
  const [send, approve, reject, revise] = [
    { ...named("send"), when: isUnsent, steps: [{ set: to("sent") }] },
    { ...named("approve"), when: is("sent"), steps: [{ set: to("approved") }] },
    {
      ...named("reject"),
      when: is("sent"),
      ask: [{ key: "reason", type: "longText", label: say("reason"), required: true }],
      steps: [{ set: { ...to("rejected"), [reason]: "$input.reason" } }],
    },
    { ...named("revise"), when: is("rejected"), steps: [{ set: { ...to("draft"), [reason]: "null" } }] },
  ] as const;

  // A new record must start where it can be sent from, and never as approved.
  const keepsDefault =
    approval.sendsFrom.some((key) => key === field?.default) || field?.formulas.defaultFormula;
  const fields = [
    {
      key: status,
      ...(!field && { type: "choice", label: say("status"), required: true }),
      ...(!keepsDefault && { default: keyOf("draft") }),
      readOnly: true,
      options: stages
        .filter((stage) => !optionFor(stage, field, say))
        .map((stage) => ({ key: stage, label: say(stage), color: COLORS[stage] })),
    },
    {
      key: reason,
      type: "longText",
      label: say("rejectionReason"),
      readOnly: true,
      visibleWhen: is("rejected"),
    },
  ];
  // Locked from when it is sent, so that what is approved is what the approver saw.
  const lock = {
    when: `${status} in [${quoteText(keyOf("sent"))}, ${quoteText(keyOf("approved"))}]`,
    except: [...new Set([status, reason, ...keptByActions(catalog, model)])],
    message: say("locked"),
  };
  return {
    format: BLUEPRINT_FORMAT,
    models: [
      { key: model.key, fields, actions: [send, approve, reject, revise], ...(approval.locks && { lock }) },
    ],
    roles: runnersPatch(catalog, model, [
      { action: send.key, roles: senders },
      { action: revise.key, roles: senders },
      { action: approve.key, roles: approvers },
      { action: reject.key, roles: approvers },
    ]),
  };
}
