import { roastery } from "../../examples/roastery";
import { operator } from "../../lib/access/actor";
import { Refusal } from "../../lib/problems";
import { loadExample } from "../../lib/schema/example";
import { ensureBuild, HAS_SOURCES } from "../../lib/server/build";
import { ensureFirstAdministrator } from "../../lib/server/first-administrator";
import { renewLinks } from "../../lib/server/links";
import { listen } from "../../lib/server/listener";
import { serveBuild, serveSources } from "../../lib/server/processes";
import { stopSignal } from "../../lib/server/stop-signal";
import { settings, StartupError } from "../../lib/settings";
import { rememberHooks } from "./hooks";
import { say, terminalLocale, withSite } from "../terminal";
import { getCatalog } from "../../lib/schema/apply";
import { codeFindings } from "../../lib/server/system/code-findings";
import { wordFindings } from "../../lib/server/system/findings";

interface StartOptions {
  demo?: boolean;
  dev?: boolean;
}

async function loadDemo(): Promise<void> {
  try {
    await loadExample(operator, roastery);
    say("Loaded the example app.");
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 409)) throw error;
    const taken = error.problems[0]?.params?.name;
    say(`The example app was not loaded, because the site already has a model "${taken}".`);
  }
}

/** It does not stop the start, since a hook's model may be yet to come, and only a running site can be mended. */
async function warnOfMissingCode(): Promise<void> {
  const findings = wordFindings(codeFindings(await getCatalog(operator)), terminalLocale());
  for (const { message, remedy } of findings) say(`${message} ${remedy}`);
}

function announce(setupLink: URL | undefined): void {
  console.log(`Fieldhouse is running at ${settings().url.origin}`);
  if (setupLink) console.log(`Create the first administrator with this one-time link:\n${setupLink.href}`);
}

export async function start({ demo = false, dev = false }: StartOptions): Promise<void> {
  if (dev && !HAS_SOURCES) throw new StartupError("--dev serves the sources, so it works only in a clone.");
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production" });
  // Opening the site adds the embedded database's address to these, and that address can change.
  const env = { ...process.env };
  const stop = stopSignal();
  const listener = await listen();
  await withSite(
    async () => {
      await rememberHooks();
      await renewLinks();
      const setupLink = await ensureFirstAdministrator();
      if (demo) await loadDemo();
      await warnOfMissingCode();
      if (!dev) {
        await ensureBuild(say, stop).catch((error: unknown) =>
          stop.aborted ? undefined : Promise.reject(error),
        );
      }
      if (stop.aborted) return listener.close();
      const onStarted = (): void => announce(setupLink);
      await (dev ? serveSources : serveBuild)({ listener, env, stopping: stop, onStarted });
    },
    { asInstance: true },
  );
}
