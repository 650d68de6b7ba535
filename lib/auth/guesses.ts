import { CLIENT_ADDRESS_HEADER } from "../request-headers";
import { forgetAttempts, limitAttempts } from "./attempts";

/** Puts work that throws at a wrong guess under the limits of signing in. Each subject has its own count. */
export async function limitGuesses<Result>(
  kind: "password" | "code" | "link",
  subject: string,
  headers: Headers,
  guess: () => Promise<Result>,
): Promise<Result> {
  let result: Result | undefined;
  await limitAttempts(`${kind} ${subject}`, headers.get(CLIENT_ADDRESS_HEADER) ?? "", async () => {
    result = await guess();
    return new Response();
  });
  return result as Result;
}

/** Guesses at a password that has been replaced lock nobody out. Those at the second factor still count. */
export function forgetPasswordGuesses(email: string): Promise<void> {
  return forgetAttempts(`password ${email}`);
}
