"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useState } from "react";
import type { Setter } from "@/lib/workflows/actions/setters";
import ActionDialog from "../../../actions/action-dialog";
import { refusalToast } from "../../../refusal-toast";
import { Button } from "../../../ui/button";
import { Dialog, DialogBody } from "../../../ui/dialog";
import { openInputs, type Question } from "./use-drops";

/** Asks which action a drop should run, if several lead there, and then what that action asks. */
export default function DropDialog({ record, setters, run, close }: Question): ReactNode {
  const t = useTranslations("board");
  const [chosen, setChosen] = useState(setters.length === 1 ? setters[0] : undefined);
  const title = <p className="own-direction font-medium wrap-anywhere">{record.title}</p>;
  const choose = (setter: Setter): void => {
    if (setter.action.confirm || openInputs(setter).length > 0) return setChosen(setter);
    close();
    run(setter, {}).catch(refusalToast);
  };
  return chosen ? (
    <ActionDialog
      modelKey={record.model}
      action={{ ...chosen.action, ask: openInputs(chosen) }}
      recordId={record.id}
      onRun={(input) => run(chosen, input).then(close)}
      onClose={close}
    >
      {title}
    </ActionDialog>
  ) : (
    <Dialog title={t("whichAction")} onClose={close}>
      <DialogBody>
        {title}
        <div className="flex flex-wrap gap-2">
          {setters.map((setter) => (
            <Button key={setter.action.key} onClick={() => choose(setter)}>
              {setter.action.label}
            </Button>
          ))}
        </div>
      </DialogBody>
    </Dialog>
  );
}
