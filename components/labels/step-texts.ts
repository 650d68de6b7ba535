import { type Text, translationsOf } from "@/lib/i18n/text";
import type { StepBlueprint } from "@/lib/models/steps";
import type { Patch } from "../designer/editing/patches";
import { hasWords } from "./document-texts";

type Visit = (kind: "subject" | "message", path: string, text: Text) => Patch | undefined;

const KINDS = { subject: "subject", text: "message" } as const;

/** Visits the templates in a list of steps. Steps have no keys, so they are written back whole if any of them changes. */
export function walkSteps(steps: StepBlueprint[], siteLanguage: string, visit: Visit): Patch[] | undefined {
  const changes = steps.map((step, index) =>
    Object.entries(KINDS).flatMap(([name, kind]) => {
      const text: Text | undefined = Reflect.get(step, name);
      const change = hasWords(text) && visit(kind, `steps.${index}.${name}`, text);
      return change ? [[name, { ...translationsOf(text, siteLanguage), ...change }] as const] : [];
    }),
  );
  if (changes.flat().length === 0) return undefined;
  return steps.map((step, index) => ({ ...step, ...Object.fromEntries(changes[index] ?? []) }));
}
