"use client";

import { createContext, type ReactNode, use, useMemo } from "react";
import { Catalog } from "@/lib/models/catalog";
import type { Definitions } from "@/lib/models/definitions";
import { type CodeOutline, provideCodeOutline } from "@/lib/site-code";

export interface Site {
  definitions: Definitions;
  version: number;
  timeZone: string;
  language: string;
  /** Whether a mail server is set up. */
  hasMail: boolean;
  code: CodeOutline;
}

export interface Designer {
  catalog: Catalog;
  siteLanguage: string;
  hasMail: boolean;
  code: CodeOutline;
}

const DesignerContext = createContext<Designer | undefined>(undefined);

export function DesignerProvider({ site, children }: { site: Site; children: ReactNode }): ReactNode {
  const designer = useMemo(() => {
    const { definitions, version, timeZone, language, hasMail, code } = site;
    provideCodeOutline(code);
    return { catalog: new Catalog(definitions, version, timeZone), siteLanguage: language, hasMail, code };
  }, [site]);
  return <DesignerContext value={designer}>{children}</DesignerContext>;
}

/** The definitions in force, against which an edit is checked as it is typed. */
export function useDesigner(): Designer {
  const designer = use(DesignerContext);
  if (!designer) throw new Error("The designer needs a DesignerProvider.");
  return designer;
}
