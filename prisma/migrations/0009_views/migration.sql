-- `content` is JSON: a name, and what the list or the chart shows, by the ids of its fields.
CREATE TABLE fieldhouse.personal_view (
  id serial PRIMARY KEY,
  user_id text NOT NULL REFERENCES fieldhouse."user" ON DELETE CASCADE ON UPDATE CASCADE,
  model_id integer NOT NULL,
  content text NOT NULL
);
CREATE INDEX personal_view_user_id_idx ON fieldhouse.personal_view (user_id);

CREATE TABLE fieldhouse.pin (
  id serial PRIMARY KEY,
  user_id text NOT NULL REFERENCES fieldhouse."user" ON DELETE CASCADE ON UPDATE CASCADE,
  model_id integer NOT NULL,
  content text NOT NULL
);
CREATE INDEX pin_user_id_idx ON fieldhouse.pin (user_id);

-- For the recent changes on the home page. New tables take the index from `shape`.
DO $$
DECLARE
  name text;
BEGIN
  FOR name IN SELECT tablename FROM pg_tables WHERE schemaname = 'fieldhouse_data' AND tablename ~ '^(shape|model_[0-9]+)$' LOOP
    EXECUTE format('CREATE INDEX ON fieldhouse_data.%I (updated_at, id)', name);
  END LOOP;
END $$;
CREATE INDEX extras_updated ON fieldhouse_data.extras (model, updated_at) WHERE updated_at IS NOT NULL;
