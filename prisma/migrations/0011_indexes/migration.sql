-- How large models have been sorted, filtered and searched. `need` is JSON, and the indexes follow from it.
CREATE TABLE fieldhouse.index_need (
  need text PRIMARY KEY,
  first_used_at timestamptz(3) NOT NULL DEFAULT now(),
  last_used_at timestamptz(3) NOT NULL DEFAULT now(),
  refused text
);

-- The same results as before. Plain ASCII, which most text is, is spared the costly steps.
DO $do$
BEGIN
  EXECUTE format($create$
    CREATE OR REPLACE FUNCTION fieldhouse.fold(value text) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN CASE WHEN octet_length(value) = length(value) THEN lower(value COLLATE "C") COLLATE "und-x-icu"
      ELSE translate(lower(%1$s.unaccent(%2$L::regdictionary, normalize(value)) COLLATE "und-x-icu"), 'ς', 'σ') END
  $create$, extnamespace::regnamespace, extnamespace::regnamespace || '.unaccent')
  FROM pg_extension WHERE extname = 'unaccent';
END $do$;
