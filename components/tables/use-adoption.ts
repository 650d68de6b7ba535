import { useRouter } from "next/navigation";
import { useState, useTransition } from "react";
import type { WordedProblem } from "@/lib/problems";
import type { Adopted } from "@/lib/schema/adopt";
import type { SurveyedTable } from "@/lib/schema/adopt/survey";
import type { Worded } from "@/lib/schema/plan/word-step";
import { useApi } from "../api";
import { useAction } from "../use-action";

export interface Adoption {
  ticked: SurveyedTable[];
  /** The text of each chosen Prisma file, by its name. */
  prisma?: Record<string, string>;
  busy: boolean;
  problems: WordedProblem[];
  /** While a dry run waits to be accepted. */
  review?: { plan: Worded<Adopted>; onConfirm(): void; onClose(): void };
  outcome?: Adopted;
  /** Whether adopting it could do anything. */
  isDue(table: SurveyedTable): boolean;
  tick(tables: SurveyedTable[], isOn: boolean): void;
  choosePrisma(files: File[]): void;
  adopt(): void;
  forgetOutcome(): void;
}

export function useAdoption(tables: SurveyedTable[], link: string | undefined): Adoption {
  const api = useApi();
  const router = useRouter();
  const { busy, problems, run } = useAction();
  const [isRefreshing, startRefreshing] = useTransition();
  const [names, setNames] = useState<string[]>([]);
  const [prisma, setPrisma] = useState<Record<string, string>>();
  const [plan, setPlan] = useState<Worded<Adopted>>();
  const [outcome, setOutcome] = useState<Adopted>();
  // A Prisma schema may have news for a table that has not changed.
  const isDue = ({ state }: SurveyedTable): boolean =>
    state === "adopted" ? prisma !== undefined : state !== "skipped";
  const ticked = tables.filter((table) => (isDue(table) || table.optional) && names.includes(table.table));

  // Whoever asks for all the tables should hear which of them were left out.
  const areAll = tables.filter(isDue).every((table) => ticked.includes(table));
  const skipped = tables.filter((table) => areAll && table.state === "skipped" && !ticked.includes(table));
  const request = {
    schemas: [...new Set(ticked.map(({ schema }) => schema))],
    tables: ticked.map(({ table }) => table),
    link,
    prisma,
  };
  const send = async (path: string): Promise<Worded<Adopted>> => {
    const answer = await api<Worded<Adopted>>("POST", path, request);
    const gone = ticked.filter(({ state }) => state === "gone").map(({ table }) => table);
    const unasked = skipped.map(({ table, reason = "" }) => ({ table, reason }));
    return {
      ...answer,
      skipped: [...answer.skipped.filter(({ table }) => !gone.includes(table)), ...unasked],
    };
  };
  const carryOut = async (): Promise<void> => {
    const adopted = await send("schema/adopt").finally(() => setPlan(undefined));
    startRefreshing(() => {
      setOutcome(adopted);
      setNames([]);
      setPrisma(undefined);
      router.refresh();
    });
  };
  const planFirst = async (): Promise<void> => {
    const planned = await send("schema/adopt?dryRun=true");
    if (planned.steps.length > 0) setPlan(planned);
    else setOutcome(planned);
  };
  const readPrisma = async (files: File[]): Promise<void> => {
    const texts = await Promise.all(files.map(async (file) => [file.name, await file.text()]));
    setPrisma(files.length > 0 ? Object.fromEntries(texts) : undefined);
  };

  return {
    ticked,
    prisma,
    busy: busy || isRefreshing,
    problems,
    review: plan && { plan, onConfirm: () => run(carryOut), onClose: () => setPlan(undefined) },
    outcome,
    isDue,
    tick(some, isOn) {
      const given = some.map(({ table }) => table);
      setNames([...names.filter((name) => !given.includes(name)), ...(isOn ? given : [])]);
    },
    choosePrisma: (files) => run(() => readPrisma(files)),
    adopt: () => run(planFirst),
    forgetOutcome: () => setOutcome(undefined),
  };
}
