import { useState } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { RecordData } from "@/lib/records/record";
import { recordPath } from "../addresses";
import { useApi } from "../api";
import { toDraft } from "../fields/drafts";
import { collidedKeys, type Collision, collisionsIn, inputsBehind } from "./collisions";
import { type Request, SHAPE } from "./parts";
import type { Parts } from "./use-parts";
import type { TypingState } from "./use-typing";

export interface Question {
  collisions: Collision[];
  /** Takes those in which the other editor's value is to stay, or nothing to go on editing. */
  answer(yielded?: Collision[]): void;
}

/** The records that parts have moved to, by the name of the part. */
export type Rebased = Map<string, RecordData>;

export interface Collisions {
  question?: Question;
  /** Asks which values to keep. Undefined if the problems are no collisions that it could show, and empty if it was cancelled. */
  settle(problems: WordedProblem[], request: Request): Promise<Rebased | undefined>;
}

/** A part moves to the other editor's version only once its collisions are decided, so nothing is overwritten unseen. */
export function useCollisions(parts: Parts, { form, now, setEdited }: TypingState): Collisions {
  const api = useApi();
  const [question, setQuestion] = useState<Question>();
  return {
    question,
    async settle(problems, { places }) {
      const rebased: Rebased = new Map();
      const collisions: Collision[] = [];
      for (const [prefix, part] of places) {
        const named = collidedKeys(problems, prefix);
        if (!part.record || named.length === 0) continue;
        const stored = await api<RecordData>("GET", `${recordPath(part.record)}?${SHAPE}`).catch(
          () => undefined,
        );
        if (stored?.model !== part.record.model) return undefined;
        rebased.set(part.name, stored);
        collisions.push(...collisionsIn(part, stored, named, now()));
      }
      if (collisions.length === 0) return undefined;
      const yielded = await new Promise<Collision[] | undefined>((answer) =>
        setQuestion({ collisions, answer }),
      );
      setQuestion(undefined);
      if (!yielded) return new Map();

      const dropped = yielded.flatMap(inputsBehind);
      // Their value counts as typed in a field with a default, or the save would work that out again.
      const pinned = yielded.filter(({ part, field }) => field.derived && part.inputs.includes(field));
      for (const { name, field, theirs } of pinned) form.setValue(name, toDraft(field, theirs, now().locale));
      const kept = [...now().edited].filter((name) => !dropped.includes(name));
      setEdited([...kept, ...pinned.map(({ name }) => name)]);
      for (const part of places.values()) {
        const stored = rebased.get(part.name);
        if (stored) parts.rebase(part, stored);
      }
      return rebased;
    },
  };
}
