"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import type { User } from "@/lib/auth/users/directory";
import type { PasswordLink } from "@/lib/auth/passwords/links";
import { useMomentText } from "../moment";
import { ShownOnce } from "../ui/shown-once";

export function LinkDialog({
  user,
  link,
  onClose,
}: {
  user: User;
  link: PasswordLink;
  onClose(): void;
}): ReactNode {
  const t = useTranslations("users");
  const momentText = useMomentText();
  return (
    <ShownOnce title={t(user.invited ? "invitationLink" : "resetLink")} secret={link.link} onClose={onClose}>
      {t(link.mailed ? "mailedBody" : "linkBody", { email: user.email, until: momentText(link.expiresAt) })}
    </ShownOnce>
  );
}
