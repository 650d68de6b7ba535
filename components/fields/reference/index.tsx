import { ArrowUpRight, Waypoints } from "lucide-react";
import dynamic from "next/dynamic";
import { useTranslations } from "next-intl";
import { Fragment, type ReactNode } from "react";
import type { RecordLink, Reference } from "@/lib/problems";
import { recordAddress, recordKey } from "../../addresses";
import { retryImport } from "../../ui/retry-import";
import type { FieldUi, InputProps } from "../field-ui";
import { type LinksDraft, MAX_LINKS, MAX_LINKS_IN_CELL, withLink } from "./links-draft";
import { chosenIn, isUnchosen, type PickerDraft } from "./unchosen";
import { Withheld } from "../withheld";

// Loaded on demand, because a list shows references but does not need their inputs.
const ReferenceInput = dynamic(() => retryImport(() => import("./reference-input")));
const StepsInput = dynamic(() => retryImport(() => import("./steps-input")));

function RecordAnchor({ value }: { value: Reference }): ReactNode {
  if (value.title === null) return <Withheld />;
  return (
    <a href={recordAddress(value)} className="link">
      {value.title}
    </a>
  );
}

/** A list that reaches the limit may have more links, so an ellipsis replaces its last one. */
function RecordAnchors({ links, most }: { links: RecordLink[]; most: number }): ReactNode {
  return links.slice(0, most).map((link, index) => (
    <Fragment key={recordKey(link)}>
      {index > 0 && ", "}
      {index === most - 1 ? "…" : <RecordAnchor value={link} />}
    </Fragment>
  ));
}

function AnyInput({ value: draft, ...rest }: InputProps<PickerDraft<Reference | null>>): ReactNode {
  const withheld = useTranslations("common")("withheld");
  const value = chosenIn(draft);
  const chosen = value && { ...value, title: value.title ?? withheld };
  const props = { ...rest, value: isUnchosen(draft) ? { ...draft, chosen } : chosen };
  const hasSteps = rest.field.steps && rest.picker?.steps && value?.title !== null;
  return hasSteps ? <StepsInput {...props} /> : <ReferenceInput {...props} />;
}

export const reference: FieldUi<Reference, PickerDraft<Reference | null>> = {
  icon: ArrowUpRight,
  Input: AnyInput,
  Cell: RecordAnchor,
  filters: ["is", "isNot"],
  faceted: true,
  holdsValue: true,
  linked: true,
};

export const references: FieldUi<RecordLink[], PickerDraft<LinksDraft>> = {
  icon: Waypoints,
  Input: dynamic(() => retryImport(() => import("./references-input"))),
  Cell: ({ value }) => <RecordAnchors links={value} most={MAX_LINKS_IN_CELL} />,
  Detail: ({ value }) => <RecordAnchors links={value} most={MAX_LINKS} />,
  filters: ["contains", "lacks"],
  faceted: true,
  holdsValue: true,
  draft: {
    from: (stored) => ({ stored: stored ?? [], add: [], remove: [] }),
    toInput(draft) {
      const { add, remove } = chosenIn(draft);
      return { add: add.map(({ id }) => id), remove };
    },
  },
  withLink: (draft, link) => withLink(chosenIn(draft), link),
  linked: true,
  wide: true,
};
