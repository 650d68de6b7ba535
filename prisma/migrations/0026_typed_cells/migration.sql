-- Text as a value of the type of `sample`, or NULL if that type cannot read it.
CREATE FUNCTION fieldhouse.to_type_of(sample anyelement, value text) RETURNS anyelement LANGUAGE plpgsql STABLE AS $$
BEGIN
  EXECUTE format('SELECT %L::%s', value, format_type(pg_typeof(sample), -1)) INTO sample;
  RETURN sample;
EXCEPTION WHEN data_exception OR syntax_error_or_access_rule_violation OR integrity_constraint_violation THEN
  RETURN NULL;
END $$;
