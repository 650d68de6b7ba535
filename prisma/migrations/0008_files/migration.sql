-- What is known of an uploaded file. Its bytes are in the data folder or a bucket, under its id.
CREATE TABLE fieldhouse.file (
  id text PRIMARY KEY,
  name text NOT NULL,
  size bigint NOT NULL,
  type text NOT NULL,
  digest text NOT NULL,
  thumbnail bytea,
  state text NOT NULL,
  default_of integer[] DEFAULT '{}',
  uploaded_by text,
  created_at timestamptz(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX file_state_uploaded_by_idx ON fieldhouse.file (state, uploaded_by);

-- Some version of a record holds the file in that field.
CREATE TABLE fieldhouse.attachment (
  file_id text NOT NULL REFERENCES fieldhouse.file ON DELETE RESTRICT ON UPDATE CASCADE,
  field_id integer NOT NULL,
  model_id integer NOT NULL,
  record_id text NOT NULL,
  PRIMARY KEY (file_id, field_id, record_id)
);
CREATE INDEX attachment_model_id_record_id_idx ON fieldhouse.attachment (model_id, record_id);

-- The bodies are strings, so that the functions do not depend on the table, which a restore drops first.
CREATE FUNCTION fieldhouse.describe_files(ids jsonb) RETURNS jsonb LANGUAGE sql STABLE STRICT PARALLEL SAFE AS $$
  SELECT jsonb_agg(jsonb_build_object('id', id, 'name', name, 'size', size, 'type', type) ORDER BY place)
  FROM jsonb_array_elements_text(ids) WITH ORDINALITY AS list (id, place) JOIN fieldhouse.file USING (id)
$$;

CREATE FUNCTION fieldhouse.file_names(ids jsonb) RETURNS text LANGUAGE sql STABLE STRICT PARALLEL SAFE AS $$
  SELECT string_agg(name, ', ' ORDER BY place)
  FROM jsonb_array_elements_text(ids) WITH ORDINALITY AS list (id, place) JOIN fieldhouse.file USING (id)
$$;
