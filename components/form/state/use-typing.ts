import { useEffect, useEffectEvent, useRef, useState } from "react";
import { type FieldErrors, type Resolver, useForm, type UseFormReturn } from "react-hook-form";
import { sameJson } from "@/lib/json";
import { fieldUi } from "../../fields";
import { readDraft, toDraft } from "../../fields/drafts";
import { useViewerLocale } from "../../locale";
import { useWording } from "../../problems";
import { draftName, type Drafts, isUnticked, type Part, shownDraft, stateOf, type Typing } from "./parts";

export interface TypingState {
  form: UseFormReturn<Drafts>;
  hasEdits: boolean;
  /** As it is at this moment, which a handler sees before the next render. */
  now(): Typing;
  setEdited(names: Iterable<string>): void;
  /** Shows what is wrong in the inputs, and says whether nothing is. A draft may lack what is required. */
  check(draft?: Part): Promise<boolean>;
}

/**
 * The inputs of a form's parts. Those that nobody has typed in keep showing what the server works out. What was
 * typed stays, and is rewritten only when the language or the time zone changes.
 */
export function useTyping(parts: Part[], initiallyEdited: string[]): TypingState {
  const locale = useViewerLocale();
  const word = useWording();
  const [hasEdits, setHasEdits] = useState(false);
  const edited = useRef<ReadonlySet<string>>(new Set(initiallyEdited));
  const lenient = useRef<string>(undefined);

  const resolver: Resolver<Drafts> = (drafts) => {
    const errors: FieldErrors<Drafts> = {};
    for (const part of parts) {
      for (const field of part.inputs.filter((input) => stateOf(part, input).visible)) {
        const name = draftName(part, field);
        const { value, problem } = readDraft(field, drafts[name], locale);
        // A formula or a pending default may still fill in the value, so the server decides.
        const isKnown = Object.hasOwn(part.preview.values, field.key);
        // An adopted row may already hold an empty string, which reads as no value but is not this editor's change.
        const isAsFound = part.record !== undefined && part.model.table !== undefined;
        const isSettled = !field.derived && (edited.current.has(name) || (isKnown && !isAsFound));
        const isRequired = field.required && part.name !== lenient.current;
        const isMissing = value === null && isRequired && !isUnticked(field, value) && isSettled;
        const found = isMissing
          ? ({ code: "required", params: { field: field.label } } as const)
          : edited.current.has(name) && problem;
        if (found) errors[name] = { type: found.code, message: word(found) };
      }
    }
    return Object.keys(errors).length > 0 ? { values: {}, errors } : { values: drafts, errors: {} };
  };
  const [defaultValues] = useState(() =>
    Object.fromEntries(
      parts.flatMap((part) =>
        part.inputs.map((field) => [draftName(part, field), shownDraft(part, field, locale)]),
      ),
    ),
  );
  const form = useForm<Drafts>({ defaultValues, resolver, shouldFocusError: false });

  const typedIn = useRef(locale);
  const sync = useEffectEvent(() => {
    for (const part of parts) {
      for (const field of part.inputs) {
        const name = draftName(part, field);
        const draft = form.getValues(name);
        const isEdited = edited.current.has(name);
        if (isEdited && (typedIn.current === locale || fieldUi[field.valueType].holdsValue)) continue;
        const typed = isEdited && readDraft(field, draft, typedIn.current);
        const wanted = !typed
          ? shownDraft(part, field, locale)
          : typed.problem
            ? draft
            : toDraft(field, typed.value, locale);
        if (!sameJson(wanted, draft)) form.setValue(name, wanted);
      }
    }
    typedIn.current = locale;
  });
  useEffect(() => sync(), [parts, locale]);

  return {
    form,
    hasEdits,
    now: () => ({ drafts: form.getValues(), edited: edited.current, locale }),
    check(draft) {
      lenient.current = draft?.name;
      return form.trigger();
    },
    setEdited(names) {
      edited.current = new Set(names);
      setHasEdits(edited.current.size > 0);
    },
  };
}
