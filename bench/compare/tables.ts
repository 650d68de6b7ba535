import { STATES } from "./models";

/** The customers and orders as typed tables. */

const listed = (words: string): string => `string_to_array('${words}', ' ')`;

/** The same on every run. One order in 10,000 has the word "zeppelin". */
export function madeUpTables(orders: number): string {
  const customers = orders / 10;
  return `
    CREATE FUNCTION pg_temp.roll(n int, salt int, sides int) RETURNS int LANGUAGE sql
    RETURN abs(hashint4extended(n, salt) % sides);
    CREATE FUNCTION pg_temp.pick(n int, salt int, words text[]) RETURNS text LANGUAGE sql
    RETURN words[1 + pg_temp.roll(n, salt, cardinality(words))];

    CREATE TABLE customers (id serial PRIMARY KEY, name text NOT NULL, email text NOT NULL, country text NOT NULL, segment text NOT NULL);
    INSERT INTO customers (name, email, country, segment)
    SELECT name, lower(replace(name, ' ', '.')) || n || '@example.com',
      pg_temp.pick(n, 5, ${listed("AT CZ DK EE FI HU IE LT NO PT RO SK")}), pg_temp.pick(n, 6, ${listed("shop trade online public")})
    FROM generate_series(1, ${customers}) n,
      ${listed("al bru cas dor el fin gar hol is kov lin mo nel ol pra ru sol tam vik wen")} part,
      concat(pg_temp.pick(n, 1, ${listed("Anna Boris Carla Denis Elke Farid Greta Henk Ines Jakub")}), ' ',
        initcap(pg_temp.pick(n, 2, part) || pg_temp.pick(n, 3, part) || pg_temp.pick(n, 4, part))) name;

    CREATE TABLE orders (
      id serial PRIMARY KEY, number text NOT NULL, customer_id int NOT NULL REFERENCES customers, status text NOT NULL,
      placed_on date NOT NULL, amount numeric(12, 2) NOT NULL, discount numeric(4, 2) NOT NULL, note text NOT NULL
    );
    INSERT INTO orders (number, customer_id, status, placed_on, amount, discount, note)
    SELECT 'ORD-' || to_char(n, 'FM0000000'), 1 + pg_temp.roll(n, 11, ${customers}), pg_temp.pick(n, 12, ${listed(STATES.join(" "))}),
      date '2021-01-01' + pg_temp.roll(n, 13, 1826), (100 + pg_temp.roll(n, 14, 999900)) / 100.0, pg_temp.roll(n, 15, 7) / 20.0,
      concat_ws(' ', ${[21, 22, 23, 24, 25, 26, 27].map((salt) => `pg_temp.pick(n, ${salt}, words)`).join(", ")},
        CASE WHEN n % 10000 = 1000 THEN 'zeppelin' END)
    FROM generate_series(1, ${orders}) n,
      ${listed("ring bell twice side entrance heavy crate keep upright cold chain ask for receipt split load early late porter signs lift broken call ahead back yard spare parts second attempt returns note")} words`;
}

/** What Django's migrations would make. */
export const AS_INSTALLED = "CREATE INDEX ON orders (customer_id)";

export const BY_HAND = `
  CREATE EXTENSION IF NOT EXISTS pg_trgm;
  CREATE INDEX ON orders (amount, id);
  CREATE INDEX ON orders (status, placed_on);
  CREATE INDEX ON orders (customer_id) INCLUDE (amount);
  CREATE INDEX ON orders ((amount * (1 - discount)), id);
  CREATE INDEX ON orders USING gin (upper(number) gin_trgm_ops);
  CREATE INDEX ON orders USING gin (upper(note) gin_trgm_ops);
  CREATE INDEX ON customers USING gin (upper(name) gin_trgm_ops)`;
