import type { Metadata } from "next";
import { cookies } from "next/headers";
import { notFound, redirect } from "next/navigation";
import { cache, type ReactNode } from "react";
import { loadSite } from "@/app/designer-site";
import {
  currentLocale,
  currentModel,
  currentViewer,
  type PageProps,
  permitted,
  problemsBehind,
  single,
} from "@/app/request";
import { idInAddress, recordAddress, withParameters } from "@/components/addresses";
import { FormScreen } from "@/components/form/form-screen";
import { MAX_LINKS } from "@/components/fields/reference/links-draft";
import { loadForm } from "@/components/form/load-form";
import { loadPastRows } from "@/components/history/load-past-rows";
import { PastScreen } from "@/components/history/past-screen";
import { pack } from "@/components/packed";
import { SIDE_PANEL_COOKIE } from "@/components/shell/cookies";
import { NoAccessScreen } from "@/components/shell/screens";
import { Refusal } from "@/lib/problems";
import { momentOf } from "@/lib/records/context";
import { getHistory } from "@/lib/records/history";
import { getRecord } from "@/lib/records/read";
import type { RecordData } from "@/lib/records/record";
import { findMoved } from "@/lib/records/read/moved";
import { formTrouble } from "../form-trouble";

type Props = PageProps<{ model: string; id: string }>;

const currentRecord = cache(async (model: string, segment: string, asOf: string | undefined) => {
  const [viewer, id] = [await currentViewer(), idInAddress(segment)];
  const orWhereItMoved = async (error: unknown): Promise<never> => {
    const moved = error instanceof Refusal && (await findMoved(viewer, model, id, asOf));
    if (moved) redirect(withParameters(recordAddress(moved), { asOf: asOf ?? null }));
    throw error;
  };
  return permitted(getRecord(viewer, model, id, { mostLinks: MAX_LINKS, asOf }).catch(orWhereItMoved));
});

async function askedMoment({ searchParams }: Props): Promise<string | undefined> {
  try {
    return momentOf(single((await searchParams).asOf), (await currentLocale()).timeZone);
  } catch (error) {
    if (error instanceof Refusal) notFound();
    throw error;
  }
}

async function isDeleted({ model, id }: RecordData): Promise<boolean> {
  const { items } = await getHistory(await currentViewer(), model, id, { limit: 1 });
  return items[0]?.action === "delete";
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  const { model, id } = await props.params;
  const asOf = await askedMoment(props);
  // Unlike the page's, these parameters come decoded.
  return currentRecord(model, encodeURIComponent(id), asOf).then(
    (record) => ({ title: record?.title }),
    async (error) => ({ title: (await problemsBehind(error))[0]?.message }),
  );
}

async function recordScreen(props: Props): Promise<ReactNode> {
  const { model: key, id } = await props.params;
  const asOf = await askedMoment(props);
  const record = await currentRecord(key, id, asOf);
  const own = record && (await currentModel(record.model));
  if (!record || !own) return <NoAccessScreen />;
  if (asOf) {
    const rows = await loadPastRows(await currentViewer(), own, await currentLocale(), record, asOf);
    return (
      <PastScreen model={own} record={record} rows={rows} asOf={asOf} isDeleted={await isDeleted(record)} />
    );
  }
  const becomes = single((await props.searchParams).as);
  if (becomes && !own.alternatives.some((other) => other.key === becomes)) redirect(recordAddress(record));
  const model = (becomes && (await currentModel(becomes))) || own;
  const start = await loadForm(await currentViewer(), model, await currentLocale(), record);
  const lost = own.fields
    .filter((field) => !model.fields.some((kept) => kept.id === field.id))
    .map(({ label }) => label);
  const sidePanel = (await cookies()).get(SIDE_PANEL_COOKIE)?.value;
  return (
    <FormScreen
      key={`${model.key} ${id}`}
      packed={pack({ model, start, lostFields: lost, sidePanel })}
      loadSite={loadSite}
    />
  );
}

export default async function RecordPage(props: Props): Promise<ReactNode> {
  const { model } = await props.params;
  return recordScreen(props).catch((error) => formTrouble(model, error));
}
