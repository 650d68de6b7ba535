type Area = Record<string, object>;

type Joined<Areas> = Areas extends [infer First, ...infer Rest] ? First & Joined<Rest> : unknown;

/** Each area of the product has a file of messages, and may add to a shared section such as `problems`. */
export function joinAreas<Areas extends Area[]>(...areas: Areas): Joined<Areas> {
  const joined: Area = {};
  for (const [name, section] of areas.flatMap((area) => Object.entries(area))) {
    joined[name] = { ...joined[name], ...section };
  }
  return joined as Joined<Areas>;
}
