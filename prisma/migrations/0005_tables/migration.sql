-- What Fieldhouse keeps beside a row of an adopted table: its custom fields, and the stamps of its last edit here.
CREATE TABLE fieldhouse_data.extras (
  model integer NOT NULL,
  id text NOT NULL,
  version bigint NOT NULL,
  created_at timestamptz(3),
  updated_at timestamptz(3),
  created_by bigint,
  updated_by bigint,
  data jsonb NOT NULL,
  PRIMARY KEY (model, id)
);

-- Each state of such a row that an edit here found or left, with its columns among the values in `data`.
CREATE TABLE fieldhouse_data.snapshots (
  LIKE fieldhouse_data.extras,
  found boolean NOT NULL,
  ended_at timestamptz(3),
  ended_by bigint,
  deleted boolean NOT NULL DEFAULT false,
  reverted boolean NOT NULL DEFAULT false,
  operation uuid,
  PRIMARY KEY (model, id, version)
);

-- An adopted row's id is its key, which may be of any type and is unique only in its table.
ALTER TABLE fieldhouse.recent
  DROP CONSTRAINT recent_pkey,
  ALTER record_id TYPE text,
  ADD PRIMARY KEY (user_id, model_id, record_id);

CREATE FUNCTION fieldhouse.to_integer(value text, bits integer) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN value ~ '^-?[0-9]{1,19}$' THEN
  CASE WHEN value::numeric >= -(2.0 ^ (bits - 1)) AND value::numeric < 2.0 ^ (bits - 1) THEN value::bigint END
END;

CREATE FUNCTION fieldhouse.to_uuid(value text) RETURNS uuid
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
  RETURN CASE WHEN value ~* '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$' THEN value::uuid END;
END $$;

CREATE FUNCTION fieldhouse.to_tid(value text) RETURNS tid
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
  RETURN CASE WHEN value ~ '^\([0-9]{1,9},[0-9]{1,4}\)$' THEN value::tid END;
END $$;

-- Runs one statement with the caller's own rights. If a table refuses it, the transaction goes on, and the
-- answer has the column and the constraint, which the driver would leave out of an error.
CREATE FUNCTION fieldhouse.attempt(statement text, has_result boolean) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
  result text;
  row_count bigint;
  in_schema text;
  in_table text;
  in_column text;
  in_constraint text;
  in_domain text;
BEGIN
  IF has_result THEN EXECUTE statement INTO result; ELSE EXECUTE statement; END IF;
  GET DIAGNOSTICS row_count = ROW_COUNT;
  RETURN jsonb_build_object('rows', row_count, 'result', result);
EXCEPTION WHEN OTHERS OR assert_failure THEN
  -- These say nothing about the row: a lost connection, a deadlock, a full disk, a shutdown.
  IF left(SQLSTATE, 2) IN ('08', '25', '40', '53', '57', '58') THEN RAISE; END IF;
  GET STACKED DIAGNOSTICS in_schema = SCHEMA_NAME, in_table = TABLE_NAME, in_column = COLUMN_NAME,
    in_constraint = CONSTRAINT_NAME, in_domain = PG_DATATYPE_NAME;
  RETURN jsonb_build_object('error', jsonb_build_object(
    'state', SQLSTATE, 'message', SQLERRM, 'schema', in_schema, 'table', in_table, 'column', in_column,
    'constraint', in_constraint, 'domain', in_domain
  ));
END $$;
