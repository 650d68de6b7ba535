"use client";

import { Inbox, SearchX } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { useWording } from "../problems";
import { Trouble } from "../shell/trouble";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { useList } from "./controller/list-context";
import { NewLink } from "./toolbar/new-link";

/** Why there are no rows: a failed query, an emptied page, a query that matches nothing, or no records at all. */
export function NoRows(): ReactNode {
  const { model, page, problems, ...list } = useList();
  const notice = page?.notice;
  const word = useWording();
  const t = useTranslations("list");
  const { filter, search, cursor } = list.query;
  if (problems.length > 0) {
    const blamed = problems.map(({ path }) => path).filter(Boolean);
    return (
      <Trouble title={t("failed")} problems={problems} link={model.table?.link}>
        {blamed.length > 0 && (
          <Button onClick={() => list.update(Object.fromEntries(blamed.map((path) => [path, null])))}>
            {t("showWithout")}
          </Button>
        )}
      </Trouble>
    );
  }
  if (!page) return null;
  const mayAdd = model.family.some(({ actions }) => actions.includes("create"));
  if (notice) return <EmptyState icon={Inbox} title={t("notFilled")} body={word(notice)} />;
  if ((page.previous || page.next) && page.count?.value !== 0) {
    return (
      <EmptyState icon={Inbox} title={t("emptyPage")} body={t("emptyPageBody")}>
        <Button onClick={() => list.update({})}>{t("firstPage")}</Button>
      </EmptyState>
    );
  }
  if (filter || search || cursor) {
    return (
      <EmptyState icon={SearchX} title={t("noMatches")} body={t("noMatchesBody")}>
        <Button onClick={() => list.update({ filter: null, search: null })}>{t("showAll")}</Button>
      </EmptyState>
    );
  }
  if (list.query.asOf) return <EmptyState icon={Inbox} title={t("emptyThen")} body={t("emptyThenBody")} />;
  return (
    <EmptyState
      icon={Inbox}
      title={t("empty")}
      body={model.help ?? t(model.table?.readOnly ? "emptyReadOnly" : mayAdd ? "emptyBody" : "emptyForYou")}
    >
      <NewLink model={model}>{t("addFirst")}</NewLink>
    </EmptyState>
  );
}
