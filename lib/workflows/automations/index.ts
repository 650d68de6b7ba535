import { type Actor, requireAdministrator } from "../../access/actor";
import { OperationAutomator } from "./automator";

/**
 * The same actor, whose writes set off automations. On a site that has any, a write without this is an error. With
 * `false`, which only an administrator may ask for, they fire none.
 */
export function withAutomations<Writer extends Actor>(actor: Writer, areOn?: boolean): Writer {
  if (areOn === false) requireAdministrator(actor);
  else if (actor.automate) return actor;
  return { ...actor, automate: () => new OperationAutomator(areOn === false) };
}
