-- Values as `&` and titles write them.

CREATE FUNCTION fieldhouse.label(key text, labels jsonb) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN coalesce(labels ->> key, key);

CREATE FUNCTION fieldhouse.clock_text(value timestamp) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN regexp_replace(to_char(value, 'YYYY-MM-DD HH24:MI:SS'), ':00$', '');

CREATE FUNCTION fieldhouse.duration_text(seconds numeric) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN CASE WHEN seconds < 0 THEN '-' ELSE '' END
  || div(abs(seconds), 3600)::text || ':' || lpad(div(mod(abs(seconds), 3600), 60)::text, 2, '0')
  || CASE
    WHEN mod(seconds, 60) = 0 THEN ''
    WHEN mod(abs(seconds), 60) < 10 THEN ':0' || trim_scale(mod(abs(seconds), 60))::text
    ELSE ':' || trim_scale(mod(abs(seconds), 60))::text
  END;
