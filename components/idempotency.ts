/** Not `randomUUID`, which a site on plain HTTP does not have. */
export function newIdempotencyKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join("-");
}

interface Failure {
  status?: number;
  problems?: { code: string }[];
}

/** With no response, or a server error, a write may or may not have been stored. */
export function isOutcomeUnknown(error: unknown): boolean {
  const { status = 0 } = error as Failure;
  return status === 0 || status >= 500;
}

/** Whether an earlier request with the same key, whose answer was lost, turns out to have been stored. */
export function isKeyReused(error: unknown): boolean {
  return (error as Failure).problems?.[0]?.code === "idempotency_key_reused";
}

/** Identifies a write across retries. Its options may change between them, but a dry run is a different write. */
export function targetOf(path: string): string {
  const [address, query] = path.split("?");
  const options = new URLSearchParams(query);
  return [address, ...["dryRun", "preview"].filter((name) => options.get(name) === "true")].join(" ");
}

/** Gives each write a new `Idempotency-Key`, except one that tries again after a lost answer. */
export class RetryKeys {
  private readonly unanswered = new Map<string, { key: string; content: unknown }>();

  /** With other `content` than last time, it is a new write to that target. */
  async send<Answer>(
    target: string,
    content: unknown,
    send: (key: string) => Promise<Answer>,
  ): Promise<Answer> {
    const earlier = this.unanswered.get(target);
    const isRetry = earlier !== undefined && earlier.content === content;
    const key = isRetry ? earlier.key : newIdempotencyKey();
    this.unanswered.delete(target);
    return send(key).catch((error: unknown) => {
      // A refused retry, for example after the session ended, says nothing about the earlier attempt.
      const isOpen = isOutcomeUnknown(error) || (isRetry && !isKeyReused(error));
      if (isOpen) this.unanswered.set(target, { key, content });
      throw error;
    });
  }
}
