import { fieldTypes } from "@/lib/fields";
import type { StepBlueprint } from "@/lib/models/steps";
import type { FieldBlueprint } from "@/lib/schema/blueprint";
import { type OptionDraft, optionsPatch, type Patch, patchOf } from "../editing/patches";

/** An action's inputs while they are edited, when their options are drafts. */

export function inputDraft(input: FieldBlueprint): FieldBlueprint {
  const options = input.options?.map((option): OptionDraft => ({ ...option, id: option.key, saved: option }));
  return options ? { ...input, options } : input;
}

function inputPatch(saved: FieldBlueprint | undefined, draft: FieldBlueprint): Patch {
  const bare = (input: FieldBlueprint): FieldBlueprint => ({ ...input, options: undefined });
  const patch = patchOf(saved && bare(saved), bare(draft));
  // A change of type drops the old type's settings, and would refuse them if they were named.
  for (const name of saved && saved.type !== draft.type ? Object.keys(fieldTypes[saved.type].settings) : []) {
    patch[name] =
      name in fieldTypes[draft.type].settings && name !== "options" ? (draft[name] ?? null) : undefined;
  }
  const options = (draft.options as OptionDraft[] | undefined)?.filter(
    (option) => option.key || option.saved,
  );
  return options ? { ...patch, options: optionsPatch(saved?.options ?? [], options) } : patch;
}

/** It names every input, and so sets their order too. */
export function inputsPatch(saved: FieldBlueprint[], drafts: FieldBlueprint[]): Patch[] {
  const removed = saved.filter(({ key }) => !drafts.some((draft) => draft.key === key));
  return [
    ...removed.map(({ key }) => ({ key, remove: true })),
    ...drafts.map((draft) =>
      inputPatch(
        saved.find(({ key }) => key === draft.key),
        draft,
      ),
    ),
  ];
}

export function usesInput(steps: StepBlueprint[], key: string): boolean {
  return new RegExp(`\\$input\\.${key}\\b`).test(JSON.stringify(steps));
}
