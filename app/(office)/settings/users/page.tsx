import type { Metadata } from "next";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { currentLocale, currentViewer, type PageProps, permitted, single } from "@/app/request";
import { NoAccessScreen } from "@/components/shell/screens";
import { UsersScreen } from "@/components/users/users-screen";
import { listUsers } from "@/lib/auth/users/directory";
import { database } from "@/lib/db/client";
import { isMailSentNow } from "@/lib/events/mail";
import { labelOf } from "@/lib/i18n/text";
import { limits } from "@/lib/limits";
import { ADMIN_ROLE } from "@/lib/models/roles";
import { getCatalog } from "@/lib/schema/apply";

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations("settingsPages"))("users") };
}

function searchable(given: string | string[] | undefined): string | undefined {
  return single(given)?.replaceAll("\0", "").slice(0, limits.searchLength).toWellFormed();
}

export default async function UsersPage({ searchParams }: PageProps): Promise<ReactNode> {
  const [viewer, query] = await Promise.all([currentViewer(), searchParams]);
  const users = await permitted(
    listUsers(viewer, { search: searchable(query.search), cursor: searchable(query.cursor) }),
  );
  if (!users) return <NoAccessScreen />;
  const [t, locale, catalog] = await Promise.all([
    getTranslations("users"),
    currentLocale(),
    getCatalog(viewer),
  ]);
  const roles = [
    { key: ADMIN_ROLE, label: t("administrator") },
    ...catalog.roles.map((role) => ({ key: role.key, label: labelOf(role, locale) })),
  ];
  return (
    <UsersScreen
      users={users}
      roles={roles}
      ownId={viewer.userId}
      mailsInvitations={await isMailSentNow(database())}
    />
  );
}
