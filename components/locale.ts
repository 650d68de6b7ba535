"use client";

import { createContext, use } from "react";
import { type Locale, localeFor } from "@/lib/i18n/locale";

export const LocaleContext = createContext<Locale>(localeFor([], "en", "UTC"));

/** How the viewer reads numbers, dates and labels. */
export function useViewerLocale(): Locale {
  return use(LocaleContext);
}
