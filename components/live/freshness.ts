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

/** Whether a read that began then is as current as what is watched: after the tab's last write, and a moment ago. */
export function isRecent(startedAt: number): boolean {
  return startedAt > writtenAt && performance.now() - startedAt < MAX_AGE_MS;
}

export function isFresh(): boolean {
  return isRecent(polledAt);
}
