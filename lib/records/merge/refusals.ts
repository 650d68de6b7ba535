import type { Actor } from "../../access/actor";
import { groupBy } from "../../group-by";
import type { Locale } from "../../i18n/locale";
import { wordProblem } from "../../i18n/messages";
import { pluralOf } from "../../i18n/text";
import type { Model } from "../../models/definitions";
import { aboutRecords, type Problem, Refusal } from "../../problems";
import { recordLinksById, sampleRecords, withIds } from "../../query/sample";
import { reading, type WriteContext } from "../context";
import type { PendingRecord } from "../write/pending";
import { saveChangeset } from "../write";
import type { Changeset } from "../write/stage/changeset";

/** A merge changes records that its request does not name, so its refusals must name them. */

class OthersRefused extends Error {
  constructor(
    readonly refusal: Refusal,
    readonly records: PendingRecord[],
  ) {
    super(refusal.message);
  }
}

/** Saves a changeset whose problems are explained later, since a refusal may have ended the transaction. */
export async function saveTogether(context: WriteContext, changeset: Changeset): Promise<void> {
  // One record's checks may read another that moves with it, as a quote's do its contact.
  changeset.isLinked = true;
  await saveChangeset(context, changeset).catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
    const others = changeset.records.filter(
      ({ problems, place }) => problems.length > 0 && place.path !== "",
    );
    throw others.length > 0 ? new OthersRefused(error, others) : error;
  });
}

/** Reports each problem of other records once, with the first few that have it. Call it after the transaction. */
export async function nameRefusedRecords(actor: Actor, error: unknown): Promise<never> {
  if (error instanceof Refusal) throw new Refusal(error.status, error.problems.map(withHolders));
  if (!(error instanceof OthersRefused)) throw error;
  const context = await reading(actor);
  const found = error.records.flatMap((record) => record.problems.map((problem) => ({ record, problem })));
  const theirs = new Set(found.map(({ problem }) => problem));
  const problems = error.refusal.problems.filter((problem) => !theirs.has(problem));
  for (const alike of groupBy(found, ({ problem }) => `${problem.path} ${problem.code}`).values()) {
    const [{ record, problem }] = alike as [(typeof alike)[number]];
    const ids = alike.map((one) => String(one.record.id));
    // A link has no name, and a part of a locked record is told by that record's.
    const isNamed = !record.model.isLink && !(problem.code === "locked" && problem.records);
    const sample = isNamed
      ? await sampleRecords({ ...context, withTrash: true }, record.model, withIds(ids))
      : { count: 0, records: [] };
    const params = { ...aboutRecords(sample), models: (locale: Locale) => pluralOf(record.model, locale) };
    problems.push(
      sample.count === 0
        ? withHolders({ ...problem, path: "", theirs: undefined })
        : {
            ...problem,
            theirs: undefined,
            records: sample.records,
            within: { code: "merge_changes", params },
          },
    );
  }
  throw new Refusal(error.refusal.status, problems);
}

/** A lock's own message does not say which record it holds. */
function withHolders(problem: Problem): Problem {
  const { code, records = [] } = problem;
  if (code !== "locked" || records.length === 0) return problem;
  const params = aboutRecords({ count: records.length, records });
  return { ...problem, within: { code: "merge_changes_named", params } };
}

/** Adds to a lock's refusal the records that could be kept instead. */
export async function withAlternatives(
  actor: Actor,
  model: Model,
  { status, problems }: Refusal,
  ids: string[],
): Promise<Refusal> {
  const links = [...(await recordLinksById(await reading(actor), model, ids)).values()];
  const told = (problem: Problem): Problem["within"] => ({
    code: "merge_keep_instead",
    params: {
      ...aboutRecords({ count: links.length, records: links }),
      refusal: (locale) => wordProblem(problem, locale).message,
    },
  });
  return new Refusal(
    status,
    problems.map((problem) =>
      problem.code === "locked"
        ? { ...problem, keepInstead: links, ...(links.length > 0 && { within: told(problem) }) }
        : problem,
    ),
  );
}
