/** Whether what this tab watches can be taken for current without asking. */

/** Polls are a second apart, so after this long one has been missed. */
const MAX_AGE_MS = 2_500;

let polledAt = -Infinity;
let writtenAt = -Infinity;

/** A poll that has failed, as for an ended session, vouches for nothing. */
export function notePoll(startedAt: number, isAnswered: boolean): void {
  polledAt = isAnswered ? startedAt : -Infinity;
}

export function noteWrite(): void {
  writtenAt = performance.now();
}

export function isFresh(): boolean {
  return polledAt > writtenAt && performance.now() - polledAt < MAX_AGE_MS;
}
