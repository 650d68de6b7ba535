-- What formulas compile to. Each function is immutable, so that it can be indexed, and answers NULL where
-- PostgreSQL would raise, so that one bad row never fails a list.

CREATE EXTENSION IF NOT EXISTS unaccent SCHEMA fieldhouse;
CREATE EXTENSION IF NOT EXISTS pg_trgm SCHEMA fieldhouse;
CREATE EXTENSION IF NOT EXISTS btree_gist SCHEMA fieldhouse;

-- Text without case or accents. The database's owner may have installed unaccent in any schema.
DO $do$
BEGIN
  EXECUTE format($create$
    CREATE FUNCTION fieldhouse.fold(value text) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
    RETURN translate(lower(%1$s.unaccent(%2$L::regdictionary, normalize(value)) COLLATE "und-x-icu"), 'ς', 'σ')
  $create$, extnamespace::regnamespace, extnamespace::regnamespace || '.unaccent')
  FROM pg_extension WHERE extname = 'unaccent';
END $do$;

-- Casts from text depend on DateStyle, so stored values are read by their parts.
CREATE FUNCTION fieldhouse.stored_date(value text) RETURNS date LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN make_date(substr(value, 1, 4)::int, substr(value, 6, 2)::int, substr(value, 9, 2)::int);

CREATE FUNCTION fieldhouse.stored_time(value text) RETURNS time LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN make_time(substr(value, 1, 2)::int, substr(value, 4, 2)::int, substr(value, 7, 6)::float8);

CREATE FUNCTION fieldhouse.stored_datetime(value text) RETURNS timestamptz LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (fieldhouse.stored_date(value) + fieldhouse.stored_time(substr(value, 12))) AT TIME ZONE 'UTC';

CREATE FUNCTION fieldhouse.rename_items(items jsonb, names jsonb) RETURNS jsonb
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN (
  SELECT jsonb_agg(coalesce(names ->> item, item) ORDER BY place)
  FROM jsonb_array_elements_text(items) WITH ORDINALITY AS list (item, place)
);

CREATE FUNCTION fieldhouse.join_items(items jsonb) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN (
  SELECT string_agg(item, ', ' ORDER BY place)
  FROM jsonb_array_elements_text(items) WITH ORDINALITY AS list (item, place)
);

-- Unlike LEAST and GREATEST, these are empty when an operand is.
CREATE FUNCTION fieldhouse.lesser(a anycompatible, b anycompatible) RETURNS anycompatible
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS 'SELECT least(a, b)';

CREATE FUNCTION fieldhouse.greater(a anycompatible, b anycompatible) RETURNS anycompatible
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE AS 'SELECT greatest(a, b)';

CREATE FUNCTION fieldhouse.in_range(value numeric) RETURNS numeric LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN abs(value) < 1e1000 THEN CASE WHEN scale(value) > 1000 THEN round(value, 1000) ELSE value END END;

CREATE FUNCTION fieldhouse.to_count(value numeric) RETURNS integer LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN value < 0 THEN 0 WHEN value > 1e9 THEN 1e9 ELSE trunc(value) END::int;

CREATE FUNCTION fieldhouse.round_to(value numeric, places numeric) RETURNS numeric
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN round(value, CASE WHEN abs(places) <= 100 THEN trunc(places) END::int);

CREATE FUNCTION fieldhouse.replace_text(value text, old text, new text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  rest bigint := length(replace(value, old, ''));
  matches bigint := (length(value) - rest) / greatest(length(old), 1);
BEGIN
  RETURN CASE WHEN rest + matches * length(new) <= 2000000 THEN replace(value, old, new) END;
END $$;

CREATE FUNCTION fieldhouse.add_days(value date, days numeric) RETURNS date
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
  RETURN CASE WHEN days BETWEEN date '0001-01-01' - value AND date '9999-12-31' - value
    THEN value + trunc(days)::int END;
END $$;

CREATE FUNCTION fieldhouse.add_seconds(value timestamptz, seconds numeric) RETURNS timestamptz
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  epoch numeric := round(extract(epoch FROM value AT TIME ZONE 'UTC') + seconds, 3);
BEGIN
  IF epoch < -62135596800 OR epoch >= 253402300800 THEN RETURN NULL; END IF;
  RETURN to_timestamp(floor(epoch)) + make_interval(secs => epoch - floor(epoch));
END $$;

CREATE FUNCTION fieldhouse.add_months(value timestamp, months numeric) RETURNS timestamp
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
  RETURN CASE WHEN extract(year FROM value) * 12 + extract(month FROM value) - 1 + trunc(months) BETWEEN 12 AND 119999
    THEN value + make_interval(months => trunc(months)::int) END;
END $$;

CREATE FUNCTION fieldhouse.to_number(value text) RETURNS numeric
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
  value := btrim(value, E' \t\r\n');
  RETURN CASE WHEN length(value) <= 100 AND value ~ '^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,2})?$'
    THEN value::numeric END;
END $$;

CREATE FUNCTION fieldhouse.to_date(value text) RETURNS date
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  parts int[] := regexp_match(value, '^\s*((?!0000)[0-9]{4})-(0[1-9]|1[0-2])-([0-3][0-9])(?:\s*$|[T ][0-9]{2}:)');
  result date := make_date(parts[1], parts[2], 1) + (parts[3] - 1);
BEGIN
  RETURN CASE WHEN extract(month FROM result) = parts[2] THEN result END;
END $$;

CREATE FUNCTION fieldhouse.date_text(value date) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN to_char(value::timestamp, 'YYYY-MM-DD');

CREATE FUNCTION fieldhouse.datetime_text(value timestamptz) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN to_char(value AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"');

CREATE FUNCTION fieldhouse.same_items(a jsonb, b jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN a @> b AND b @> a;

CREATE FUNCTION fieldhouse.excerpt(value text, size integer) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN left(value, size) || CASE WHEN substr(value, size + 1, 1) = '' THEN '' ELSE '…' END;

CREATE FUNCTION fieldhouse.sorted_items(items jsonb) RETURNS jsonb LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN (SELECT jsonb_agg(item ORDER BY item COLLATE "C") FROM jsonb_array_elements_text(items) AS list (item));
