import { createContext, use } from "react";
import type { Text } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import { useDesigner } from "../designer-context";
import { type Words, wordsOf } from "../naming/words";

export interface Editing {
  model: Model;
  /** The language in which texts are typed, and the preview is shown. */
  language: string;
  /** The first problem at or under a path, such as `blocks.2`. */
  problemAt(path: string): WordedProblem | undefined;
}

export const EditingContext = createContext<Editing | undefined>(undefined);

export function useEditing(): Editing {
  const editing = use(EditingContext);
  if (!editing) throw new Error("This belongs inside a document's editor.");
  return editing;
}

export function useWordsOf(): (text: Text | undefined) => Words {
  const { language } = useEditing();
  const { siteLanguage } = useDesigner();
  return (text) => wordsOf(text, language, siteLanguage);
}
