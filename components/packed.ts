/**
 * Plain data passed from a server component to a client component. React serializes props value by value, which for a
 * page of records is several times slower than JSON.
 */
export interface Packed<Data> {
  json: string;
  /** Never set: it carries the type. */
  data?: Data;
}

const unpacked = new WeakMap<object, unknown>();

export function pack<Data>(data: Data): Packed<Data> {
  return { json: JSON.stringify(data) };
}

/** The same object for the same props, and a new one after each refresh, as with any other prop. */
export function unpack<Data>(packed: Packed<Data>): Data {
  if (!unpacked.has(packed)) unpacked.set(packed, JSON.parse(packed.json));
  return unpacked.get(packed) as Data;
}
