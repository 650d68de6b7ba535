import type { Metadata } from "next";
import { notFound, redirect } from "next/navigation";
import type { ReactNode } from "react";
import {
  currentLocale,
  currentModel,
  currentViewer,
  givenParameters,
  type PageProps,
  type SearchParams,
  single,
} from "@/app/request";
import { recordAddress, withParameters } from "@/components/addresses";
import { loadOpened } from "@/components/form/page/load-opened";
import { loadList } from "@/components/list/controller/load-list";
import { findRow } from "@/components/list/place/find-row";
import { pack } from "@/components/packed";
import { NoAccessScreen } from "@/components/shell/screens";
import { ViewScreen } from "@/components/views/view-screen";
import { writeLayout } from "@/lib/models/layouts";
import { listRecords } from "@/lib/records/read";
import { settings } from "@/lib/settings";
import type { SavedView } from "@/lib/views";
import { currentViews, listedModel } from "../../views";

type Props = PageProps<{ model: string }>;

async function openView({ params, searchParams }: Props): Promise<SavedView | undefined> {
  const [{ model }, id] = [await params, single((await searchParams).view)];
  if (!id) return undefined;
  return (await currentViews()).find((view) => view.model === model && view.id === id) ?? notFound();
}

export async function generateMetadata(props: Props): Promise<Metadata> {
  const model = await currentModel((await props.params).model);
  return { title: model && ((await openView(props))?.name ?? model.plural) };
}

export default async function ListPage(props: Props): Promise<ReactNode> {
  const viewer = await currentViewer();
  const model = await listedModel((await props.params).model);
  if (!model) return <NoAccessScreen />;
  if (model.singleton) {
    const {
      items: [only],
    } = await listRecords(viewer, model.key, { fields: [], limit: 1 });
    redirect(only ? recordAddress(only) : `/m/${model.key}/new`);
  }
  const view = await openView(props);
  // The address overrides the view, and an empty parameter clears its part.
  const query: SearchParams = {
    filter: view?.filter,
    search: view?.search,
    sort: view?.sort,
    layout: writeLayout(view?.layout),
    ...(await props.searchParams),
  };
  const param = (name: string): string | undefined => single(query[name]) || undefined;
  const locale = await currentLocale();
  const row = param("row");
  if (row) {
    const cursor = await findRow(viewer, model.key, locale, param, row);
    redirect(withParameters(`/m/${model.key}`, { ...(await givenParameters(props)), row: null, cursor }));
  }
  const openId = single(query.open);
  const [list, opened] = await Promise.all([
    loadList(viewer, model, locale, param, view?.columns),
    openId === undefined ? undefined : loadOpened(viewer, model.key, locale, openId),
  ]);
  return (
    <ViewScreen
      key={`${model.key} ${view?.id}`}
      packed={pack({ ...list, opened, model, view, siteLanguage: settings().language })}
    />
  );
}
