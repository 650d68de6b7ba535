import pino from "pino";
import { currentRequestId } from "./request-id";

/** One JSON object a line. Nothing logs a request's headers, query or body, and each line is searched for secrets. */

const HIDDEN = "[hidden]";
const SECRET_VARIABLE = /^FIELDHOUSE_\w*(SECRET|PASSWORD|KEY|TOKEN)$/;
const DEEPEST_CAUSE = 4;

// A shorter one would also match ordinary words, and hiding those would give it away.
const SHORTEST_SECRET = 8;

// Each stops at a quote or a backslash, which keeps the line valid JSON.
const SECRET_SHAPES = [
  /(?<=:\/\/[^\s"\\:/]{0,200}:)[^\s"\\/]+(?=@)/g,
  /(?<=\bwhsec_)[^\s"\\]+/g,
  /(?<=\bBearer )[^\s"\\]+/gi,
  /(?<=(?:password|secret|token|[?&]code)=)[^\s"\\&;]+/gi,
];

function withoutSecrets(line: string): string {
  const secrets = Object.entries(process.env).flatMap(([name, value = ""]) =>
    SECRET_VARIABLE.test(name) && value.length >= SHORTEST_SECRET ? JSON.stringify(value).slice(1, -1) : [],
  );
  return [...secrets, ...SECRET_SHAPES].reduce<string>(
    (text, secret) => text.replaceAll(secret, HIDDEN),
    line,
  );
}

/** Only these properties, since libraries hang whole rows, requests and connections on their errors. */
function describeError(error: unknown, depth = 0): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack = "", cause, code, digest } = error as Error & Record<string, unknown>;
  return {
    type: name,
    // Prisma quotes a call's arguments above the line that says what is wrong with them.
    message: name.startsWith("PrismaClient") ? message.trim().split("\n").at(-1) : message,
    code,
    digest,
    stack: stack.match(/(?<=^ {4}at ).*/gm) ?? undefined,
    cause: cause instanceof Error && depth < DEEPEST_CAUSE ? describeError(cause, depth + 1) : undefined,
  };
}

// Standard output belongs to commands such as `schema export`.
export const log: pino.Logger = pino(
  {
    base: null,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    mixin: () => ({ requestId: currentRequestId() }),
    serializers: { err: describeError },
    hooks: { streamWrite: withoutSecrets },
  },
  process.stderr,
);

/** Next prints a page's error to the console, with all its properties. This sends those to the log instead. */
export function logPrintedErrors(): void {
  // Once the log's reader has gone, each failed write would be an error to print, without end.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  const print = console.error;
  console.error = (...parts: unknown[]): void => {
    const err = parts.find((part) => part instanceof Error);
    if (err) log.error({ err }, "A request failed");
    else print(...parts);
  };
}
