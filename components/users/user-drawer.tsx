"use client";

import { useTranslations } from "next-intl";
import { type ReactNode, useEffect, useEffectEvent, useMemo, useState } from "react";
import type { User } from "@/lib/auth/users/directory";
import type { PasswordLink } from "@/lib/auth/passwords/links";
import { passwordLength } from "@/lib/auth/passwords/length";
import { productLanguages } from "@/lib/i18n/locale";
import { sameJson } from "@/lib/json";
import type { ModelView } from "@/lib/records/describe/model-view";
import type { Preview, RecordData, Values } from "@/lib/records/record";
import { recordPath } from "../addresses";
import { type Api, useApi } from "../api";
import { TextField } from "../auth/text-field";
import type { FormStart } from "../form/form-start";
import { SHAPE } from "../form/state/parts";
import { RecordFields } from "../form/layout/record-fields";
import { useRecordForm } from "../form/state/use-record-form";
import { refusalToast } from "../refusal-toast";
import { CheckboxRow, Select } from "../ui/controls";
import { EditingDialog } from "../ui/editing-dialog";
import { Labelled } from "../ui/labelled";
import { ProgressBar } from "../ui/progress-bar";
import { toast } from "../ui/toast";
import { RoleChoice, type RoleOption } from "./role-choice";

const ACCOUNT_PATHS = ["name", "email", "roles", "password"];

interface UserDrawerProps {
  /** Absent for a new one. */
  user?: User;
  roles: RoleOption[];
  mailsInvitations: boolean;
  onSaved(): void;
  onInvited(user: User & PasswordLink): void;
  onClose(): void;
}

interface CustomFields {
  model: ModelView;
  start: FormStart;
}

async function loadCustomFields(api: Api, id?: string): Promise<CustomFields> {
  const [model, preview, record] = await Promise.all([
    api<ModelView>("GET", "models/user"),
    api<Preview>("POST", `models/user/preview?${SHAPE}`, { id, values: {} }),
    id === undefined ? undefined : api<RecordData>("GET", `${recordPath({ model: "user", id })}?${SHAPE}`),
  ]);
  const sections = model.sections
    .map((section) => ({
      ...section,
      fields: section.fields.filter((key) => key !== "name" && key !== "email"),
    }))
    .filter(({ fields }) => fields.length > 0);
  return { model: { ...model, sections }, start: { ...preview, record } };
}

function UserForm({
  user,
  roles,
  mailsInvitations,
  model,
  start,
  onSaved,
  onInvited,
  onClose,
}: UserDrawerProps & CustomFields): ReactNode {
  const t = useTranslations("users");
  const passwordHelp = useTranslations("auth")("passwordHelp", passwordLength);
  const api = useApi();
  const editor = useRecordForm(model, start);
  const initial = { name: user?.name ?? "", email: user?.email ?? "", roles: user?.roles ?? [] };
  const [account, setAccount] = useState(initial);
  // Undefined while the new user is to be invited instead.
  const [password, setPassword] = useState<string>();
  const [language, setLanguage] = useState("");
  const isInviting = !user && password === undefined;
  const changed = Object.entries(account).filter(
    ([key, value]) => !sameJson(value, initial[key as keyof typeof initial]),
  );

  const send = async (values: Values): Promise<undefined> => {
    const saved = await (user
      ? api<User>("PATCH", `users/${user.id}`, { ...Object.fromEntries(changed), values })
      : api<User>("POST", isInviting ? "users/invite" : "users", {
          ...account,
          password,
          language: (isInviting && language) || undefined,
          values,
        }));
    if (isInviting) onInvited(saved as User & PasswordLink);
    else toast(t(user ? "saved" : "added", { name: saved.name }));
    onSaved();
    onClose();
  };

  const { problems } = editor;
  const otherProblems = useMemo(
    () => problems.filter(({ path }) => !ACCOUNT_PATHS.includes(path)),
    [problems],
  );
  return (
    <EditingDialog
      title={user?.name ?? t("add")}
      isDirty={editor.isDirty || changed.length > 0}
      busy={editor.isSaving}
      submitLabel={user ? undefined : t(isInviting ? "invite" : "add")}
      onSubmit={() => editor.save({ send })}
      onClose={onClose}
    >
      <div className="grid gap-x-5 gap-y-4 @lg:grid-cols-2">
        {(["name", "email"] as const).map((name) => (
          <TextField
            key={name}
            name={name}
            label={t(name)}
            type={name === "email" ? "email" : "text"}
            problems={problems}
            value={account[name]}
            onChange={({ target }) => setAccount({ ...account, [name]: target.value })}
          />
        ))}
      </div>
      <RoleChoice
        roles={roles}
        chosen={account.roles}
        error={problems.find(({ path }) => path === "roles")?.message}
        onChange={(chosen) => setAccount({ ...account, roles: chosen })}
      />
      {!user && (
        <fieldset>
          <legend className="mb-1 font-medium">{t("firstSignIn")}</legend>
          <CheckboxRow type="radio" name="way" checked={isInviting} onChange={() => setPassword(undefined)}>
            {t(mailsInvitations ? "byMail" : "byLink")}
          </CheckboxRow>
          <CheckboxRow type="radio" name="way" checked={!isInviting} onChange={() => setPassword("")}>
            {t("byPassword")}
          </CheckboxRow>
        </fieldset>
      )}
      {isInviting && mailsInvitations && (
        <Labelled label={t("invitationLanguage")}>
          {(control) => (
            <Select {...control} value={language} onChange={({ target }) => setLanguage(target.value)}>
              <option value="">{t("siteLanguage")}</option>
              {Object.entries(productLanguages).map(([tag, name]) => (
                <option key={tag} value={tag} lang={tag}>
                  {name}
                </option>
              ))}
            </Select>
          )}
        </Labelled>
      )}
      {password !== undefined && (
        <TextField
          name="password"
          label={t("password")}
          help={passwordHelp}
          problems={problems}
          type="password"
          autoComplete="new-password"
          value={password}
          onChange={({ target }) => setPassword(target.value)}
        />
      )}
      {(model.sections.length > 0 || otherProblems.length > 0) && (
        <div className="border-t pt-4">
          <RecordFields editor={{ ...editor, problems: otherProblems }} />
        </div>
      )}
    </EditingDialog>
  );
}

/** A user's account together with their custom fields, which are saved as one. */
export default function UserDrawer(props: UserDrawerProps): ReactNode {
  const api = useApi();
  const [fields, setFields] = useState<CustomFields>();
  const load = useEffectEvent(() =>
    loadCustomFields(api, props.user?.id).then(setFields, (error) => {
      refusalToast(error);
      props.onClose();
    }),
  );
  useEffect(() => void load(), []);
  return fields ? <UserForm {...props} {...fields} /> : <ProgressBar />;
}
