-- The same results as before, so indexes on it stay right. PostgreSQL cannot inline it, and calls PL/pgSQL three times
-- as quickly as SQL. The rest stays SQL, which is bound to the extension wherever that is moved.
DO $do$
BEGIN
  EXECUTE format($create$
    CREATE FUNCTION fieldhouse.fold_accents(value text) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN translate(lower(%1$s.unaccent(%2$L::regdictionary, normalize(value)) COLLATE "und-x-icu"), 'ς', 'σ')
  $create$, extnamespace::regnamespace, extnamespace::regnamespace || '.unaccent')
  FROM pg_extension WHERE extname = 'unaccent';
END $do$;

CREATE OR REPLACE FUNCTION fieldhouse.fold(value text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
  IF octet_length(value) = length(value) THEN
    RETURN lower(value COLLATE "C");
  END IF;
  RETURN fieldhouse.fold_accents(value);
END $$;
