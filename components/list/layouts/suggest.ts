import {
  buildLayout,
  type Layout,
  type LayoutSetting,
  type LayoutType,
  settingOf,
} from "@/lib/models/layouts";
import type { FieldView } from "@/lib/records/describe/field-view";
import type { ModelView } from "@/lib/records/describe/model-view";
import { TYPE_KEY } from "../columns";
import { fittingFields } from "./fitting";

const STARTS = /(^|_)(start|starts|begin|begins|from|since|in|arrival|opened|kickoff)(_|$)/;
const ENDS = /(^|_)(end|ends|until|to|due|out|departure|finish|deadline)(_|$)/;
const STAMPS = /(^|_)(created|updated|modified|deleted)(_|$)/;
const STATES = /(^|_)(status|state|stage|phase)(_|$)/;
const RESOURCES = /(^|_)(room|resource|unit|item|vehicle|machine|product|assignee|technician)(_|$)/;
const PICTURES = /image|photo|picture|cover|logo|avatar/;

type Sign = (field: FieldView) => unknown;

const keyHas =
  (words: RegExp): Sign =>
  ({ key }) =>
    words.test(key);
const isChoice: Sign = ({ key, settings }) => key !== TYPE_KEY && settings.options;
const isReference: Sign = ({ targets }) => targets.length > 0;
const isNoStamp: Sign = ({ key }) => !STAMPS.test(key);

/** What speaks for a field, the weightiest first. */
function signsFor(model: ModelView, { name, needs }: LayoutSetting): Sign[] {
  if (needs === "date") {
    return [isNoStamp, keyHas(name === "start" ? STARTS : ENDS), ({ readOnly }) => !readOnly];
  }
  if (needs === "file") return [({ settings }) => PICTURES.test(String(settings.accept)), keyHas(PICTURES)];
  // Rows of the records themselves would repeat the bars.
  const leadsElsewhere: Sign = ({ targets }) => targets.some(({ key }) => key !== model.key);
  if (needs === "resource") return [leadsElsewhere, keyHas(RESOURCES), isChoice, isReference];
  if (needs === "parent") return [({ settings }) => settings.tree, ({ key }) => key === "parent"];
  return [isChoice, keyHas(STATES), isReference];
}

/** Whether to fill in a setting that the layout can do without. */
function isWanted({ needs }: LayoutSetting, field: FieldView): boolean {
  // Any two dates could be the ends of a span, but most pairs are not.
  return needs === "date"
    ? ENDS.test(field.key)
    : needs === "resource" && Boolean(isReference(field) || isChoice(field));
}

/** A layout with the likeliest fields, or with the dates of the one before it. Undefined if the model lacks a field. */
export function suggestLayout(model: ModelView, type: LayoutType, before?: Layout): Layout | undefined {
  const taken: string[] = [];
  return buildLayout(type, (setting) => {
    const kept = setting.needs === "date" && before && settingOf(before, setting.name);
    const offered = fittingFields(model, setting).filter(({ key }) => !taken.includes(key));
    const [best] = [({ key }: FieldView) => key === kept, ...signsFor(model, setting)].reduce(
      (left: FieldView[], sign: Sign) => (left.some(sign) ? left.filter(sign) : left),
      offered,
    );
    if (!best || (setting.isOptional && best.key !== kept && !isWanted(setting, best))) return undefined;
    taken.push(best.key);
    return best.key;
  });
}
