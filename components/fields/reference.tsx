import { ArrowUpRight, Waypoints } from "lucide-react";
import dynamic from "next/dynamic";
import { Fragment, type ReactNode } from "react";
import type { RecordLink } from "@/lib/problems";
import { recordAddress, recordKey } from "../addresses";
import { Link } from "../ui/link";
import type { FieldUi } from "./field-ui";
import { type LinksDraft, MOST_LINKS, MOST_LINKS_IN_CELL, withLink } from "./links-draft";

// A list shows references without ever needing their inputs.
const ReferenceInput = dynamic(() => import("./reference-input"));
const StepsInput = dynamic(() => import("./steps-input"));

function RecordAnchor({ value }: { value: RecordLink }): ReactNode {
  return (
    <Link href={recordAddress(value)} className="link">
      {value.title}
    </Link>
  );
}

/** A list as long as was asked for may go on, so its last link gives way to an ellipsis. */
function RecordAnchors({ links, most }: { links: RecordLink[]; most: number }): ReactNode {
  return links.slice(0, most).map((link, index) => (
    <Fragment key={recordKey(link)}>
      {index > 0 && ", "}
      {index === most - 1 ? "…" : <RecordAnchor value={link} />}
    </Fragment>
  ));
}

export const reference: FieldUi<RecordLink, RecordLink | null> = {
  icon: ArrowUpRight,
  Input: (props) =>
    props.field.steps && props.picker?.steps ? <StepsInput {...props} /> : <ReferenceInput {...props} />,
  Cell: RecordAnchor,
  filters: ["is", "isNot"],
  holdsValue: true,
  linked: true,
};

export const references: FieldUi<RecordLink[], LinksDraft> = {
  icon: Waypoints,
  Input: dynamic(() => import("./references-input")),
  Cell: ({ value }) => <RecordAnchors links={value} most={MOST_LINKS_IN_CELL} />,
  Detail: ({ value }) => <RecordAnchors links={value} most={MOST_LINKS} />,
  filters: ["contains", "lacks"],
  holdsValue: true,
  draft: {
    from: (stored) => ({ stored: stored ?? [], add: [], remove: [] }),
    toInput: ({ add, remove }) => ({ add: add.map(({ id }) => id), remove }),
  },
  withLink,
  linked: true,
  wide: true,
};
