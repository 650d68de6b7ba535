import type { Records } from "../../sdk/types";
import { localeFor } from "../i18n/locale";
import { wordProblem } from "../i18n/messages";
import type { Model } from "../models/definitions";
import { type ProblemCode, Refusal } from "../problems";
import { settings } from "../settings";
import { reasonOf } from "../site-code";
import { type Reach, recordMethods } from "./records";

/** The code cannot catch these, since going on would only meet them again. */
const FINAL: ProblemCode[] = ["hook_loop", "code_timeout", "custom_type_timeout"];

/** The same problem, without the place where the innermost save met it. */
function finalRefusal({ problems }: Refusal): Refusal | undefined {
  const found = problems.find(({ code }) => FINAL.includes(code));
  return found && new Refusal(422, [{ path: "", code: found.code, params: found.params }]);
}

/** A refusal as the site's code sees it. `isRefusal` in the package knows it by its name. */
export class RecordsRefused extends Error {
  override readonly name = "Refusal";
  readonly status: number;
  readonly errors: object[];
  readonly #cause: { refusal: Refusal; model?: Model };

  constructor(refusal: Refusal, { catalog }: Reach["context"], modelKey: unknown) {
    const locale = localeFor([], settings().language, catalog.timeZone);
    const errors = refusal.problems.map((problem) => wordProblem(problem, locale));
    super(errors.map(({ message }) => message).join(" "));
    this.status = refusal.status;
    this.errors = errors;
    this.#cause = { refusal, model: catalog.models.find(({ key }) => key === modelKey) };
  }

  static causeOf(error: unknown): { refusal: Refusal; model?: Model } | undefined {
    return error instanceof RecordsRefused ? error.#cause : undefined;
  }
}

/**
 * The `records` of one call of a hook or a step. Its calls share a transaction and its savepoints, so they are taken
 * one at a time, and none begins once the hook is over.
 */
export class RecordsSession {
  /** An error after which the write cannot go on, whether or not the code has caught it. */
  fatal?: unknown;
  private isClosed = false;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly reach: Reach) {}

  /** Waits for the call under way, whose statements must not outlast a rollback. */
  async close(): Promise<void> {
    this.isClosed = true;
    await this.queue;
  }

  call(name: keyof Records, args: unknown[]): Promise<unknown> {
    let work: (reach: Reach) => Promise<unknown>;
    try {
      work = recordMethods[name](args);
    } catch (error) {
      return Promise.reject(new TypeError(`records.${name}: ${reasonOf(error)}`));
    }
    const result = this.queue.then(() => {
      if (this.isClosed || this.fatal) {
        throw new Error(`records.${name} was called after its hook or step had ended.`);
      }
      return work(this.reach).catch((error: unknown) => Promise.reject(this.noted(error, args[0])));
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  private noted(error: unknown, modelKey: unknown): unknown {
    this.fatal ??= error instanceof Refusal ? finalRefusal(error) : error;
    return error instanceof Refusal ? new RecordsRefused(error, this.reach.context, modelKey) : error;
  }
}
