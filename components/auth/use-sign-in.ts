import { useState } from "react";
import { ApiError, useApi } from "../api";
import { type Action, useAction } from "../use-action";

export interface SignIn extends Action {
  awaitsCode: boolean;
  /** The first step. It throws the server's refusal, so call it inside `run`. */
  sendPassword(email: string, password: string): Promise<void>;
  sendCode(code: string): Promise<void>;
  startOver(): void;
}

/** The one or two steps of signing in. */
export function useSignIn(onSignedIn: () => void, startsAtCode = false): SignIn {
  const api = useApi();
  const action = useAction();
  const [awaitsCode, setAwaitsCode] = useState(startsAtCode);
  return {
    ...action,
    awaitsCode,
    async sendPassword(email, password) {
      const answer = await api<{ twoFactorRedirect?: true }>("POST", "/api/auth/sign-in/email", {
        email: email.trim(),
        password,
      });
      if (answer.twoFactorRedirect) setAwaitsCode(true);
      else onSignedIn();
    },
    async sendCode(code) {
      try {
        await api("POST", "/api/auth/sign-in/code", { code });
      } catch (error) {
        if (error instanceof ApiError && error.problems[0]?.code === "sign_in_lapsed") setAwaitsCode(false);
        throw error;
      }
      onSignedIn();
    },
    startOver() {
      action.clear();
      setAwaitsCode(false);
    },
  };
}
