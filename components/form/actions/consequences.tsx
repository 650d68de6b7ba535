import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { Consequence } from "@/lib/records/operations/delete";
import { RecordLinks } from "../../problems";

interface ConsequencesProps {
  consequences?: Consequence[];
  /** The words differ between deleting one record and deleting many. */
  heading(consequence: Consequence): string;
}

/** What else a delete would do, with some of the records that it would do it to. */
export function Consequences({ consequences, heading }: ConsequencesProps): ReactNode {
  const t = useTranslations("deleting");
  return consequences?.map((consequence) => {
    const { effect, model, count, records } = consequence;
    return (
      <div key={effect + model} className="space-y-1">
        <p className="font-medium">{heading(consequence)}</p>
        <p>
          <RecordLinks records={records} />
          {records.length > 0 && count > records.length && ` ${t("more", { count: count - records.length })}`}
        </p>
      </div>
    );
  });
}
