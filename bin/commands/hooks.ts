import { database } from "../../lib/db/client";
import { loadedCode } from "../../lib/server/system/code-findings";
import { readSiteHooks, replaceSiteHooks } from "../../lib/store/site-hooks";
import { say, withSite } from "../terminal";

const dropped = (names: string[]): string => `The site no longer has these hooks: ${names.join(", ")}.`;

/** A file that lacks a hook was edited on purpose. Having no file at all is most likely an accident. */
export async function rememberHooks(): Promise<void> {
  const code = loadedCode();
  if (!code) return void (await readSiteHooks(database()));
  const gone = await replaceSiteHooks(database(), code.hooks);
  if (gone.length > 0) say(dropped(gone));
}

export function forgetHooksCommand(): Promise<void> {
  return withSite(async () => {
    const gone = await replaceSiteHooks(database(), []);
    console.log(gone.length > 0 ? dropped(gone) : "The site has no hooks.");
  });
}
