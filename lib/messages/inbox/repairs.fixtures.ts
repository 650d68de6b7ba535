import { computed, edits, reads, text, to, userWith } from "../../../testing/grants";
import { define, english } from "../../../testing/site";
import type { Actor } from "../../access/actor";
import { listInbox } from ".";

export const defineRepairs = () =>
  define(
    { key: "supplier", fields: [text("name")] },
    {
      key: "repair",
      fields: [
        ...["name", "cost", "note"].map((key) => text(key)),
        { key: "due_at", type: "datetime" },
        { key: "mechanic", type: "reference", to: "user" },
        { key: "crew", type: "references", to: "user" },
        to("supplier"),
        computed("loud_cost", "upper(cost)"),
      ],
      automations: [
        {
          key: "assigned",
          on: ["create", "update"],
          when: "mechanic != $old.mechanic",
          steps: [{ notify: "mechanic", text: "{{name}} is yours" }],
        },
      ],
    },
  );

/** Sees their own repairs, without the cost. */
export const newMechanic = () => userWith([edits("repair", { where: "mechanic = $user", hide: ["cost"] })]);

export const newDispatcher = () => userWith([edits("repair"), reads("user"), reads("supplier")]);

export const inboxOf = (actor: Actor, query = {}, locale = english) => listInbox(actor, query, locale);

export const told = async (actor: Actor, locale = english) =>
  (await inboxOf(actor, {}, locale)).items.map((message) => message.text);
