-- A digest of how the server ordered and folded text when the indexes and totals were last made.
ALTER TABLE fieldhouse.site ADD COLUMN text_fingerprint text;

-- Names this very database, unlike anything that is stored in it: a dump, a template, a restored snapshot and a copied
-- data folder each get another name. The embedded server changes its port, and has its folder's identity in its name.
CREATE FUNCTION fieldhouse.location() RETURNS text LANGUAGE sql STABLE AS $$
  SELECT left(encode(sha256(convert_to(concat_ws(' ',
    (SELECT system_identifier FROM pg_control_system()),
    (SELECT timeline_id FROM pg_control_checkpoint()),
    (SELECT oid FROM pg_database WHERE datname = current_database()),
    CASE WHEN name ~ '^fieldhouse-\d+-\d+$' THEN name ELSE current_setting('port') END
  ), 'UTF8')), 'hex'), 16) FROM current_setting('cluster_name') name
$$;

-- Only the database that stored a file's bytes may delete them. Without a key, they are under the file's id.
ALTER TABLE fieldhouse.file
  ADD COLUMN storage_key text CHECK (storage_key ~ '^[0-9a-f-]+\.[0-9a-f]+$'),
  ADD COLUMN stored_by text NOT NULL DEFAULT fieldhouse.location();

-- The settings of each server that is running, and of the last that ran.
CREATE TABLE fieldhouse.instance (
  id text PRIMARY KEY,
  name text NOT NULL,
  location text NOT NULL,
  settings jsonb NOT NULL,
  seen_at timestamptz(3) NOT NULL
);
