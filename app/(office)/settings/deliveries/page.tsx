import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentLocale, currentViewer, type PageProps, permitted, single } from "@/app/request";
import { DeliveriesScreen } from "@/components/deliveries/deliveries-screen";
import { NoAccessScreen } from "@/components/shell/screens";
import { DELIVERY_KINDS } from "@/lib/events/outbox";
import { limits } from "@/lib/limits";
import { DELIVERY_STATES, listDeliveries } from "@/lib/messages/deliveries";
import { listWebhooks } from "@/lib/messages/webhooks";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("settingsPages"))("deliveries") };
}

export default async function DeliveriesPage({ searchParams }: PageProps): Promise<ReactNode> {
  const [viewer, given] = await Promise.all([currentViewer(), searchParams]);
  const query = {
    kind: DELIVERY_KINDS.find((kind) => kind === given.kind),
    state: DELIVERY_STATES.find((state) => state === given.state),
    endpoint: single(given.endpoint)?.match(/^\w+$/)?.[0],
    cursor: Number(single(given.cursor)?.match(/^\d{1,15}$/)?.[0]) || undefined,
  };
  const list = await permitted(listDeliveries(viewer, query, await currentLocale()));
  if (!list) return <NoAccessScreen />;
  const endpoints = (await listWebhooks(viewer)).map(({ key }) => key);
  return (
    <DeliveriesScreen initial={list} query={query} endpoints={endpoints} keptDays={limits.deliveryDays} />
  );
}
