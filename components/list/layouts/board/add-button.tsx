"use client";

import { Plus } from "lucide-react";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { FieldView } from "@/lib/records/describe/field-view";
import { takesInput } from "../../../form/state/allowed";
import { buttonStyle, IconButton } from "../../../ui/button";
import { followLink } from "../../../ui/follow-link";
import { Menu, MenuItem } from "../../../ui/menu";
import { TYPE_KEY } from "../../columns";
import { useList } from "../../controller/list-context";
import { useGroupName } from "../groups/group-heading";
import { keyOf } from "../groups/use-groups";

/** Opens a new record that has a lane's value, where a new record can be given it. */
export function AddButton({ field, value }: { field: FieldView; value: unknown }): ReactNode {
  const t = useTranslations("board");
  const { model, asOf } = useList();
  const label = t("add", { lane: useGroupName(field)(value) });
  const isType = field.key === TYPE_KEY;
  const canHaveIt =
    value !== undefined && (value !== null || !field.required) && takesInput(field, undefined);
  const types = model.family.filter(
    ({ key, actions }) => actions.includes("create") && (isType ? key === value : canHaveIt),
  );
  const addressOf = (key: string): string =>
    `/m/${key}/new${isType ? "" : `?${new URLSearchParams({ [field.key]: keyOf(value) ?? "" })}`}`;
  const [first] = types;
  if (asOf || !first) return null;
  return types.length === 1 ? (
    <a href={addressOf(first.key)} aria-label={label} title={label} className={buttonStyle("ghost", true)}>
      <Plus />
    </a>
  ) : (
    <Menu trigger={<IconButton icon={Plus} label={label} />}>
      {types.map((type) => (
        <MenuItem key={type.key} icon={Plus} onClick={() => followLink(addressOf(type.key))}>
          {type.label}
        </MenuItem>
      ))}
    </Menu>
  );
}
