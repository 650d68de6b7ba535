import { hasDate } from "@/lib/fields/traits";
import { HOLE } from "@/lib/formula/syntax";
import type { Text } from "@/lib/i18n/text";
import type { AutomationBlueprint } from "@/lib/models/automations";
import { USER_MODEL_ID } from "@/lib/models/definitions";
import type { Catalog } from "@/lib/models/catalog";
import { suggestKey } from "@/lib/models/keys";
import type { ModelNames } from "@/lib/records/describe/vocabulary";
import { firstWords } from "../editing/patches";
import type { Phrase, Say } from "../workflow/templates/phrases";
import { A_DAY_BEFORE, writeMoment } from "./moment";

export const starterNames = ["tell", "remind", "webhook"] as const;

export type StarterName = (typeof starterNames)[number];

export const BLANK: AutomationBlueprint = { key: "", on: ["create"], steps: [] };

/** A usual automation, filled in as far as the model's fields allow. */
export function starter(
  name: StarterName,
  {
    catalog,
    fields,
    taken,
    say,
  }: { catalog: Catalog; fields: ModelNames["fields"]; taken: string[]; say: Say },
): AutomationBlueprint {
  const user = catalog.modelById(USER_MODEL_ID).key;
  const owner = fields.find(({ targets }) => targets.length === 1 && targets[0]?.key === user)?.key;
  const date = fields.find(({ valueType }) => hasDate(valueType));
  const template = (phrase: Phrase): Text =>
    Object.fromEntries(
      Object.entries(say(phrase)).map(([tag, words]) => [
        tag,
        words.replace("{title}", "{{_title}}").replace("{date}", date ? `{{${date.key}}}` : "…"),
      ]),
    );
  const label = say(name);
  const parts: Record<StarterName, Omit<AutomationBlueprint, "key">> = {
    tell: { on: ["create"], steps: [{ notify: owner ?? HOLE, text: template("told") }] },
    remind: {
      at: writeMoment({ ...A_DAY_BEFORE, path: date && [date] }),
      steps: [{ notify: owner ?? "_created_by", text: template("reminded") }],
    },
    webhook: { on: ["create", "update", "delete"], steps: [{ webhook: "" }] },
  };
  return { key: suggestKey(firstWords(label), taken, "automation"), label, ...parts[name] };
}
