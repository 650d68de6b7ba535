import { CLIENT_ADDRESS_HEADER } from "../request-headers";
import { limitAttempts } from "./attempts";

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
