import { ArrowUpRight } from "lucide-react";
import dynamic from "next/dynamic";
import type { RecordLink } from "@/lib/problems";
import { Link } from "../ui/link";
import type { FieldUi } from "./field-ui";

export const reference: FieldUi<RecordLink, RecordLink | null> = {
  icon: ArrowUpRight,
  // A list shows references without ever needing the combobox.
  Input: dynamic(() => import("./reference-input")),
  Cell: ({ value }) => (
    <Link href={`/m/${value.model}/${value.id}`} className="link">
      {value.title}
    </Link>
  ),
  filters: ["is", "isNot"],
  holdsValue: true,
  linked: true,
};
