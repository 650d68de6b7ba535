import { launchOptions } from "./browser";

/** Unpacks the browser, if it needs it, before the workers could race to. */
export default async function setup() {
  await launchOptions();
}
