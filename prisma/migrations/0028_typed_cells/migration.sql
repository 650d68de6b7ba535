-- Text as a value of the type of `sample`, or NULL if that type cannot read it.
CREATE FUNCTION fieldhouse.to_type_of(sample anyelement, value text) RETURNS anyelement LANGUAGE plpgsql STABLE AS $$
DECLARE
  -- INTO would spread the result over the fields of a composite `sample`.
  result record;
BEGIN
  EXECUTE format('SELECT %L::%s AS typed', value, format_type(pg_typeof(sample), -1)) INTO result;
  RETURN result.typed;
EXCEPTION WHEN data_exception OR syntax_error_or_access_rule_violation OR integrity_constraint_violation THEN
  RETURN NULL;
END $$;
