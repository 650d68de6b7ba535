"use server";

import type { Site } from "@/components/designer/designer-context";
import { isMailSetUp } from "@/lib/events/mail";
import { getCatalog } from "@/lib/schema/apply";
import { settings } from "@/lib/settings";
import { currentViewer } from "./request";
import { codeOutline } from "@/lib/site-code";

/** The definitions as the designer works on them. Their stored form is no part of the HTTP API. */
export async function loadSite(): Promise<Site> {
  const { definitions, version, timeZone } = await getCatalog(await currentViewer());
  return {
    definitions,
    version,
    timeZone,
    language: settings().language,
    hasMail: isMailSetUp(),
    code: codeOutline(),
  };
}
