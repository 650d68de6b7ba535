/** A model for `Site.define`, with each field as its type or as its properties. */
export const model = (key: string, fields: Record<string, string | object> = {}, rest: object = {}) => ({
  key,
  fields: Object.entries(fields).map(([key, field]) => ({
    key,
    ...(typeof field === "string" ? { type: field } : field),
  })),
  ...rest,
});

export const named = (key: string) => model(key, { name: "text" });

export const names = (...all: string[]) => all.map((name) => ({ name }));

export const reference = (to: string, reverse?: string) => ({ type: "reference", to, reverse });

/** The reference of a child to the parent that owns it. */
export const owner = (to: string, reverse: string) => ({ ...reference(to, reverse), onDelete: "cascade" });
