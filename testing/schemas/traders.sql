-- As ported from an older system: padded codes, domains, inheritance, keys in a circle, and names in any script.
CREATE DOMAIN "Flag" AS boolean NOT NULL;
CREATE DOMAIN "Name" AS varchar(50);
CREATE TYPE state AS ENUM ('', 'open', ' Open ', 'zamknięte');
CREATE TYPE nothing AS ENUM ();
CREATE TYPE size AS ENUM ('S', 'M');
CREATE DOMAIN sizes AS size[] CHECK (cardinality(VALUE) < 3);
CREATE DOMAIN small AS size NOT NULL DEFAULT 'S';
CREATE TABLE "Customers" (
  "CustomerID" char(5) PRIMARY KEY, "CompanyName" "Name" NOT NULL, "Active" "Flag" DEFAULT true, "Limit" money DEFAULT 0, "Resume" xml,
  "Photo" bytea, "Kind" "char", "Former" "Name"[], state state DEFAULT '', never nothing, sizes sizes, least small, smalls small[], rate numeric(3, 5)
);
CREATE TABLE "Orders" ("OrderID" numeric(10) PRIMARY KEY, "CustomerID" varchar(8) REFERENCES "Customers", "Freight" real, "At" time(6));
CREATE TABLE "Order Details" ("OrderID" integer REFERENCES "Orders" ON DELETE CASCADE, "Line" smallint, "Discount %" real NOT NULL DEFAULT 0, PRIMARY KEY ("OrderID", "Line"));
CREATE TABLE department (id int PRIMARY KEY, name text, head_id int NOT NULL);
CREATE TABLE employee (id int PRIMARY KEY, name text, department_id int NOT NULL REFERENCES department ON DELETE CASCADE);
ALTER TABLE department ADD FOREIGN KEY (head_id) REFERENCES employee;
CREATE TABLE site (id int PRIMARY KEY, name text);
CREATE TABLE a_visit (id int PRIMARY KEY, site_id int REFERENCES site ON DELETE CASCADE, room_id int, note text);
CREATE TABLE b_room (id int PRIMARY KEY, site_id int REFERENCES site ON DELETE CASCADE);
ALTER TABLE a_visit ADD FOREIGN KEY (room_id) REFERENCES b_room;
CREATE TABLE town (id serial PRIMARY KEY, name text);
CREATE TABLE capital (country char(2), PRIMARY KEY (id)) INHERITS (town);
CREATE TABLE village (farms int) INHERITS (town);
CREATE TABLE "Клиенты" ("Код" serial PRIMARY KEY, "Имя" text);
CREATE TABLE "注文" ("番号" serial PRIMARY KEY, "顧客" int REFERENCES "Клиенты", "a.b" text, "$1 ?" text, "it's \" text, "_id" int, " " int);
CREATE TABLE rate (day date, currency char(3), amount numeric, PRIMARY KEY (day, currency));
CREATE TABLE blob (hash bytea PRIMARY KEY, size oid);
CREATE TABLE blob_use (id serial PRIMARY KEY, hash bytea REFERENCES blob);
CREATE TABLE switch (id boolean PRIMARY KEY DEFAULT true CHECK (id), at timestamp);
CREATE TABLE tick (at timestamp PRIMARY KEY, value float8);
CREATE TABLE grade (mark numeric PRIMARY KEY, name text);
CREATE TABLE marked (id serial PRIMARY KEY, mark numeric(4, 2) REFERENCES grade, at timestamptz REFERENCES tick);
CREATE TABLE only_opaque (spot point);
CREATE TABLE only_json (doc json);
CREATE TABLE "a table whose name is just as long as any name may be in sql_1" (id int PRIMARY KEY, "a column whose name is just as long as any name may be in sql 1" int REFERENCES site, "a column whose name is just as long as any name may be in sql 2" int REFERENCES site);
CREATE VIEW totals AS SELECT "CustomerID", sum("Freight") AS freight, json_agg("OrderID") AS orders FROM "Orders" GROUP BY 1;
CREATE VIEW rows_of AS SELECT site, ARRAY[site] AS many, NULL AS unknown FROM site;
CREATE MATERIALIZED VIEW kept AS SELECT "CustomerID", count(*) FROM "Orders" GROUP BY 1;
CREATE UNIQUE INDEX ON kept ("CustomerID");
INSERT INTO "Customers" VALUES
  ('ALF', 'Alfreds', true, 12.5, '<a/>', '\x01', 'x', '{Old}', ' Open ', NULL, '{M,S}', 'M', '{S}', 0.00123),
  ('BONAP', 'Bon app''', false, NULL, NULL, NULL, NULL, NULL, '', NULL, NULL, DEFAULT, NULL, NULL);
INSERT INTO "Orders" VALUES (10248, 'ALF  ', 32.38, '23:59:59.9996'), (10249, NULL, 1e-30, '10:00:00.0005');
INSERT INTO "Order Details" VALUES (10248, 1, 0.15), (10248, 2, 0);
WITH first AS (INSERT INTO department VALUES (1, 'Sales', 1)) INSERT INTO employee VALUES (1, 'Nancy', 1), (2, 'Andrew', 1);
INSERT INTO site VALUES (1, 'North');
INSERT INTO b_room VALUES (1, 1);
INSERT INTO a_visit VALUES (1, 1, 1, NULL);
INSERT INTO town (name) VALUES ('Łódź');
INSERT INTO capital (name, country) VALUES ('Warszawa', 'PL');
INSERT INTO village (name) VALUES ('Wola');
INSERT INTO "Клиенты" ("Имя") VALUES ('Анна');
INSERT INTO "注文" VALUES (DEFAULT, 1, 'x', 'y', 'z', 1, 2);
INSERT INTO rate VALUES ('2026-01-01', 'EU', 1.10), ('infinity', 'USD', 1);
INSERT INTO blob VALUES ('\x00ff', 1);
INSERT INTO blob_use (hash) VALUES ('\x00ff');
INSERT INTO switch DEFAULT VALUES;
INSERT INTO tick VALUES ('2026-01-01 10:00:00.123456', 1);
INSERT INTO grade VALUES (1.5, 'Good');
INSERT INTO marked (mark, at) VALUES (1.5, '2026-01-01 10:00:00.123456Z');
INSERT INTO only_opaque VALUES ('(1,2)');
INSERT INTO only_json VALUES ('{}');
INSERT INTO "a table whose name is just as long as any name may be in sql_1" VALUES (1, NULL, NULL);
REFRESH MATERIALIZED VIEW kept;
DO $$ BEGIN
  EXECUTE 'CREATE TABLE wide (id serial PRIMARY KEY, '
    || (SELECT string_agg('c' || n || (ARRAY[' text', ' numeric', ' timestamp', ' text'])[n % 4 + 1], ', ') FROM generate_series(1, 449) n) || ')';
END $$;
INSERT INTO wide (c3) VALUES ('x'), ('y');
