-- Locks the definitions of some models, and gives the version in force once it has. `keys` are hashes of model keys.
-- Every later wait for a lock in the transaction also ends after `wait_ms`, where 0 is never.
CREATE FUNCTION fieldhouse.hold_models(keys integer[], is_exclusive boolean, wait_ms integer) RETURNS integer
LANGUAGE plpgsql VOLATILE AS $$
DECLARE
  key integer;
BEGIN
  PERFORM set_config('lock_timeout', wait_ms::text, true);
  PERFORM pg_advisory_xact_lock_shared(1718183012, 2);
  FOREACH key IN ARRAY keys LOOP
    IF is_exclusive THEN
      PERFORM pg_advisory_xact_lock(1718183030, key);
    ELSE
      PERFORM pg_advisory_xact_lock_shared(1718183030, key);
    END IF;
  END LOOP;
  RETURN (SELECT max(version) FROM fieldhouse.definitions);
END $$;

CREATE OR REPLACE FUNCTION fieldhouse.attempt(statement text, has_result boolean) RETURNS jsonb LANGUAGE plpgsql AS $$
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
  -- These say nothing about the row: a lost connection, a deadlock, a full disk, a shutdown, a lock not given.
  IF left(SQLSTATE, 2) IN ('08', '25', '40', '53', '57', '58') OR SQLSTATE = '55P03' THEN RAISE; END IF;
  GET STACKED DIAGNOSTICS in_schema = SCHEMA_NAME, in_table = TABLE_NAME, in_column = COLUMN_NAME,
    in_constraint = CONSTRAINT_NAME, in_domain = PG_DATATYPE_NAME;
  RETURN jsonb_build_object('error', jsonb_build_object(
    'state', SQLSTATE, 'message', SQLERRM, 'schema', in_schema, 'table', in_table, 'column', in_column,
    'constraint', in_constraint, 'domain', in_domain
  ));
END $$;
