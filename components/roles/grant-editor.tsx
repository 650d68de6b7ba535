"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useMemo, useState } from "react";
import { isUnfinished } from "@/lib/formula/error";
import { labelOf, pluralOf } from "@/lib/i18n/text";
import { sameJson } from "@/lib/json";
import { type FieldList, fieldLists } from "@/lib/models/roles";
import type { WordedProblem } from "@/lib/problems";
import { type GrantBlueprint, withoutUndefined } from "@/lib/schema/blueprint";
import { planChange } from "@/lib/schema/plan";
import { useDesigner } from "../designer/designer-context";
import { FormulaInput } from "../designer/formula/formula-input";
import { KeyList } from "../designer/naming/key-list";
import { roleChange } from "../designer/editing/patches";
import { useViewerLocale } from "../locale";
import { useWording } from "../problems";
import { CheckboxRow } from "../ui/controls";
import { EditingDialog } from "../ui/editing-dialog";
import { Labelled } from "../ui/labelled";
import { RemoveButton } from "../ui/remove-button";
import { fieldOptions } from "./field-options";
import { grantsOn, possibleActions, type Row, ticked, tickedRun, withGrant } from "./matrix/grants";
import { withRowsFollowing } from "./matrix/offers";
import type { RoleDraft } from "./matrix/use-role-draft";
import { runnableOn } from "./running";

const LIMITS = ["where", ...fieldLists] as const;

/** Checks a grant's limits as they are typed, with the planner that the server uses. */
function useLimitProblems(roleKey: string, grant: GrantBlueprint): Map<string, WordedProblem> {
  const { catalog, siteLanguage } = useDesigner();
  const word = useWording();
  return useMemo(() => {
    const { problems } = planChange(catalog, roleChange({ key: roleKey, grants: [grant] }), siteLanguage);
    return new Map(
      LIMITS.flatMap((name) => {
        const problem = problems.find(({ path }) => path.startsWith(`roles.${roleKey}.grants.0.${name}`));
        return problem ? [[name, { ...problem, message: word(problem) }]] : [];
      }),
    );
  }, [catalog, siteLanguage, roleKey, grant, word]);
}

interface GrantEditorProps {
  roleKey: string;
  role: RoleDraft;
  row: Row;
  onClose(): void;
}

/** Limits one row of the matrix to some records and fields. It changes the draft, and saves nothing itself. */
export function GrantEditor({ roleKey, role, row, onClose }: GrantEditorProps): ReactNode {
  const t = useTranslations();
  const locale = useViewerLocale();
  const { catalog } = useDesigner();
  const { model } = row;
  const [initial] = useState<GrantBlueprint>(row.grant ?? { model: model.key, actions: ["read"] });
  const [grant, setGrant] = useState(initial);
  const set = (change: Partial<GrantBlueprint>): void => setGrant(withoutUndefined({ ...grant, ...change }));
  const problems = useLimitProblems(roleKey, grant);
  const [wasTried, setTried] = useState(false);
  const fault = problems.get("where");
  const grants = withGrant(role.grants, row, grant);
  const take = (changed: GrantBlueprint[]): void => setGrant(grantsOn(changed, model)[row.place] ?? grant);
  const runnable = runnableOn(catalog, model);
  const finish = (changed: GrantBlueprint[]): void => {
    role.set(changed);
    onClose();
  };

  const fieldsControl = (list: FieldList): ReactNode => {
    const chosen = grant[list] ?? [];
    const options = fieldOptions(catalog, model, list, chosen, locale);
    return (
      options.length > 0 && (
        <Labelled
          key={list}
          label={t(`roles.lists.${list}.label`)}
          help={t(`roles.lists.${list}.help`)}
          error={problems.get(list)?.message}
        >
          {(control) => (
            <KeyList
              control={control}
              options={options}
              value={chosen}
              addLabel={t("designer.addAnother")}
              onChange={(keys) => set({ [list]: keys.length > 0 ? keys : undefined })}
            />
          )}
        </Labelled>
      )
    );
  };
  const removeButton = row.grant && (
    <RemoveButton onClick={() => finish(withGrant(role.grants, row))}>{t("roles.removeGrant")}</RemoveButton>
  );
  return (
    <EditingDialog
      title={t("roles.grantOn", { model: pluralOf(model, locale) })}
      isDirty={!sameJson(grant, initial)}
      busy={false}
      submitLabel={t("roles.apply")}
      aside={removeButton}
      onSubmit={() =>
        problems.size > 0 ? setTried(true) : finish(withRowsFollowing(role.design, grants, initial, grant))
      }
      onClose={onClose}
    >
      <fieldset>
        <legend className="mb-1 font-medium">{t("roles.may")}</legend>
        <div className="grid grid-cols-2 @md:grid-cols-3">
          {possibleActions(catalog, model).map((action) => (
            <CheckboxRow
              key={action}
              checked={grant.actions.includes(action)}
              onChange={({ target }) => take(ticked(catalog, grants, row, [action], target.checked))}
            >
              {t(`roles.actions.${action}`)}
            </CheckboxRow>
          ))}
        </div>
      </fieldset>
      {runnable.length > 0 && (
        <fieldset>
          <legend className="mb-1 font-medium">{t("roles.run")}</legend>
          <div className="grid grid-cols-2 gap-x-2 @md:grid-cols-3">
            {runnable.map((action) => (
              <CheckboxRow
                key={action.key}
                checked={grant.run?.includes(action.key) ?? false}
                onChange={({ target }) => take(tickedRun(catalog, grants, row, action.key, target.checked))}
              >
                {labelOf(action, locale)}
              </CheckboxRow>
            ))}
          </div>
        </fieldset>
      )}
      <FormulaInput
        label={t("roles.where")}
        help={t("roles.whereHelp")}
        subject={model}
        gives="condition"
        offersUser
        value={grant.where}
        // A row shows no errors while it is being filled in.
        problem={fault && (wasTried || !isUnfinished(fault)) ? fault : undefined}
        onChange={(where) => set({ where })}
      />
      {fieldLists.map(fieldsControl)}
    </EditingDialog>
  );
}
