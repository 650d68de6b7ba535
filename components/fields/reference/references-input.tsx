"use client";

import { X } from "lucide-react";
import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import { recordAddress } from "../../addresses";
import { Input } from "../../ui/controls";
import type { InputProps } from "../field-ui";
import { type LinksDraft, MAX_LINKS, withLink, withoutLink } from "./links-draft";
import ReferenceInput from "./reference-input";
import { chosenIn, isUnchosen, type PickerDraft } from "./unchosen";
import { useChoices } from "./use-choices";

/** A short list is shown in full. A long one is searched and paged, and is never loaded whole. */
export default function ReferencesInput({
  value: draft,
  onChange,
  control,
  picker,
}: InputProps<PickerDraft<LinksDraft>>): ReactNode {
  const t = useTranslations("inputs");
  const value = chosenIn(draft);
  const typed = isUnchosen(draft) ? draft.typed : undefined;
  const withTyped = <Draft,>(chosen: Draft): PickerDraft<Draft> =>
    typed === undefined ? chosen : { typed, chosen };
  const [search, setSearch] = useState("");
  const [isBrowsing, setBrowsing] = useState(false);
  const loadLinked = value.stored.length >= MAX_LINKS ? picker?.loadLinked : undefined;
  const linked = useChoices(
    loadLinked && { load: loadLinked },
    isBrowsing && value.stored.length >= MAX_LINKS,
    search,
    value.stored,
  );
  const stored =
    isBrowsing && loadLinked && !(linked.isLoading && linked.items.length === 0)
      ? linked.items
      : value.stored;
  const shown = [
    ...value.add,
    ...stored.filter(({ id }) => !value.remove.includes(id) && !value.add.some((link) => link.id === id)),
  ];
  return (
    <div className="space-y-1.5">
      <ReferenceInput
        control={control}
        picker={picker}
        placeholder={t("addLink")}
        value={withTyped(null)}
        onChange={(picked) =>
          onChange(
            isUnchosen(picked) ? { ...picked, chosen: value } : picked ? withLink(value, picked) : value,
          )
        }
      />
      {loadLinked && (
        <Input
          type="search"
          aria-label={t("findLinked")}
          placeholder={t("findLinked")}
          className="max-w-56"
          value={search}
          onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
          onChange={({ target }) => {
            setSearch(target.value);
            setBrowsing(true);
          }}
        />
      )}
      {shown.length > 0 && (
        <ul className="flex max-h-56 flex-wrap gap-1.5 overflow-y-auto">
          {shown.map(({ id, model, title }) => (
            <li key={id} className="flex h-7 max-w-full items-center rounded-md bg-hover ps-2">
              <a href={recordAddress({ model, id })} tabIndex={-1} className="truncate py-1 hover:underline">
                {title}
              </a>
              <button
                type="button"
                aria-label={t("removeLink", { title })}
                className="grid size-7 shrink-0 place-items-center rounded-md text-muted -outline-offset-2 hover:text-ink"
                onClick={() => onChange(withTyped(withoutLink(value, id)))}
              >
                <X className="size-3.5" />
              </button>
            </li>
          ))}
        </ul>
      )}
      {loadLinked && (!isBrowsing || linked.hasMore) && (
        <button
          type="button"
          className="link block h-6"
          onClick={() => (isBrowsing ? linked.loadMore() : setBrowsing(true))}
        >
          {t("showMore")}
        </button>
      )}
      {linked.error && (
        <p role="alert" className="text-xs text-danger">
          {linked.error}
        </p>
      )}
    </div>
  );
}
