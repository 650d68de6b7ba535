-- A regular expression if it is valid and quick to match, or else NULL. lib/formula/patterns.ts has the same rules.
CREATE FUNCTION fieldhouse.safe_pattern(pattern text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
  token text;
  -- The size of the pattern with its repeats written out: of each open group, of the innermost, and of the last part.
  outer_sizes int[] := '{}';
  size int := 0;
  last int := 0;
  times int;
BEGIN
  IF length(pattern) > 500 OR starts_with(pattern, '***') THEN RETURN NULL; END IF;
  FOR token IN
    SELECT part[1] FROM regexp_matches(
      regexp_replace(pattern COLLATE "C", '^\(\?i\)', ''),
      '\[\^?\]?(?:\[:[a-z]+:\]|\\.|[^]\\[]|\[(?!:))*\]|\\.|\(\?.|\{[0-9]{1,3}(?:,[0-9]{0,3})?\}|.',
      'g'
    ) part
  LOOP
    IF token IN ('(', '(?:') THEN
      outer_sizes := outer_sizes || size;
      size := 0;
    ELSIF token = ')' THEN
      last := size + 1;
      size := coalesce(outer_sizes[cardinality(outer_sizes)], 0) + last;
      outer_sizes := outer_sizes[:cardinality(outer_sizes) - 1];
    ELSIF token COLLATE "C" ~ '^(\(\?|\\[0-9bB])' THEN
      -- Looking around and back-references can take time that grows much faster than the text.
      RETURN NULL;
    ELSIF token COLLATE "C" ~ '^\{.' THEN
      times := greatest(substring(token COLLATE "C" FROM '([0-9]+),?\}')::int, 1);
      size := size + last * (times - 1) + CASE WHEN starts_with(token, '{0') THEN 5 ELSE 0 END;
    ELSIF token IN ('*', '?', '|') THEN
      size := size + 5;
    ELSIF token <> '+' THEN
      last := CASE WHEN token IN ('^', '$', '\A', '\Z') THEN 100 WHEN token IN ('\m', '\M', '\y', '\Y') THEN 150 ELSE 1 END;
      size := size + last;
    END IF;
    IF size > 1000 THEN RETURN NULL; END IF;
  END LOOP;
  PERFORM '' COLLATE "und-x-icu" ~ (pattern COLLATE "und-x-icu");
  RETURN pattern;
EXCEPTION WHEN invalid_regular_expression THEN
  RETURN NULL;
END $$;
