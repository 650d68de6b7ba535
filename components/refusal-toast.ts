import { problemsOf } from "./api";
import { errorToast } from "./ui/toast";

/** Shows why a request failed, where there is no form to show it in. */
export function refusalToast(error: unknown): void {
  errorToast(problemsOf(error)[0]?.message ?? "");
}
