import { CLIENT_ADDRESS_HEADER } from "../../request-headers";
import { forgetAttempts, limitAttempts } from ".";
import { findUserId } from "../users/directory";
import { isKnownBrowser } from "./known-browser";

/** The subject of a password is an e-mail address, that of a code a user's id, and that of a link its token. */
type Kind = "password" | "code" | "link";

async function isFromKnownBrowser(kind: Kind, subject: string, headers: Headers): Promise<boolean> {
  if (kind === "link") return false;
  const userId = kind === "code" ? subject : await findUserId(subject);
  return isKnownBrowser(headers, userId ?? "");
}

/**
 * Puts work that throws at a wrong guess under the limits of signing in. Each subject has its own count. Browsers that
 * have signed in as the user share no count with strangers, who cannot reach the step of the code.
 */
export async function limitGuesses<Result>(
  kind: Kind,
  subject: string,
  headers: Headers,
  guess: () => Promise<Result>,
): Promise<Result> {
  let result: Result | undefined;
  const attempt = async (): Promise<Response> => {
    result = await guess();
    return new Response();
  };
  const isKnown = await isFromKnownBrowser(kind, subject, headers);
  const counter = isKnown && kind === "password" ? "known" : kind;
  const address = headers.get(CLIENT_ADDRESS_HEADER) ?? "";
  await limitAttempts(`${counter} ${subject}`, address, attempt, { countsAddress: !isKnown });
  return result as Result;
}

/** Guesses at a password that has been replaced lock nobody out. Those at the second factor still count. */
export async function forgetPasswordGuesses(email: string): Promise<void> {
  for (const counter of ["password", "known"]) await forgetAttempts(`${counter} ${email}`);
}
