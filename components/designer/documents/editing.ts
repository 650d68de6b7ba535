import { createContext, use } from "react";
import { type Text, translationsOf } from "@/lib/i18n/text";
import type { Model } from "@/lib/models/definitions";
import type { WordedProblem } from "@/lib/problems";
import { useDesigner } from "../designer-context";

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

export interface Words {
  /** In the language being edited. */
  own?: string;
  /** What its readers get while it has none. */
  fallback?: string;
  changedTo(words: string): Text;
}

/** A text stays a plain string until it is translated. */
export function useWordsOf(): (text: Text | undefined) => Words {
  const { language } = useEditing();
  const { siteLanguage } = useDesigner();
  return (text) => {
    const all = translationsOf(text, siteLanguage);
    const isPlain = typeof text !== "object" && language === siteLanguage;
    return {
      own: all[language],
      fallback: all[siteLanguage] ?? Object.values(all)[0],
      changedTo: (words) => (isPlain ? words : { ...all, [language]: words }),
    };
  };
}
