import { problemsOf } from "./api";
import { errorToast } from "./ui/toast";

/** Says why a request failed, where there is no form to say it in. */
export function refusalToast(error: unknown): void {
  errorToast(problemsOf(error)[0]?.message ?? "");
}
