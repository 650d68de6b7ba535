-- What `=`, `match` and unique constraints compare. Values that were stored before text was trimmed and composed stay
-- as they are, and are found through these. They are not STRICT, so that PostgreSQL inlines them.
CREATE FUNCTION fieldhouse.comparable_text(value text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN octet_length(value) = length(value) THEN value ELSE normalize(value) END;

-- The spaces are those that JavaScript trims.
CREATE FUNCTION fieldhouse.comparable_line(value text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN nullif(CASE
  WHEN octet_length(value) = length(value) THEN btrim(value, E' \t\n\x0b\f\r')
  ELSE normalize(btrim(value,
    E' \t\n\x0b\f\r\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff'))
END, '');

CREATE FUNCTION fieldhouse.comparable_email(value text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN lower(fieldhouse.comparable_line(value) COLLATE "und-x-icu") COLLATE "default";

CREATE FUNCTION fieldhouse.has_item(list jsonb, item text) RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN list ?| ARRAY[item, fieldhouse.comparable_line(item), normalize(item, NFD)];

-- What a search compares: text without case, optional marks, or variants of width, digits and spaces. `fold` in
-- lib/i18n/fold.ts does the same. It has a new name so that totals on the old one are worked out again.
DO $do$
DECLARE
  -- Accents; Cyrillic, Hebrew, Arabic, Syriac and N'Ko points; the tatweel; Vedic accents; what is invisible.
  optional text := '\u0300-\u0337\u0339-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe20-\ufe2f'
    '\u0483-\u0489\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7'
    '\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06dc\u06df-\u06e8\u06ea-\u06ed\u08d3-\u08ff\u0711\u0730-\u074a\u07eb-\u07f3'
    '\u0640\u07fa\u0951-\u0954'
    '\u00ad\u061c\u180b-\u180f\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe0f\ufeff\U000e0100-\U000e01ef';
  -- These marks make Cyrillic letters of their own, such as й, ї and ѓ. The ё is commonly typed as е.
  kept text := '[\u0400-\u0414\u0416-\u0434\u0436-\u04ff][\u0304\u0306\u0308\u030b]|[\u0413\u041a\u0433\u043a]\u0301';
  -- Alef wasla, the Persian yeh and kaf, Arabic separators, Hebrew hyphen and quotes, and the Ogham space.
  variants text := E'\u0671\u06cc\u06a9\u066b\u066c\u05be\u05f3\u05f4\u1680';
  plain text := E'\u0627\u064a\u0643.,-\'" ';
  zeros text[] := ARRAY[
    '660', '6f0', '7c0', '966', '9e6', 'a66', 'ae6', 'b66', 'be6', 'c66', 'ce6', 'd66',
    'de6', 'e50', 'ed0', 'f20', '1040', '1090', '17e0', '1810', '1946', '19d0', '1a80', '1a90', '1b50',
    '1bb0', '1c40', '1c50', 'a620', 'a8d0', 'a900', 'a9d0', 'a9f0', 'aa50', 'abf0', '104a0', '10d30', '11136',
    '16b50', '1e950'
  ];
BEGIN
  SELECT variants || string_agg(chr(('x' || lpad(zero, 8, '0'))::bit(32)::int + digit), '' ORDER BY zero, digit),
    plain || string_agg(digit::text, '' ORDER BY zero, digit)
  INTO variants, plain FROM unnest(zeros) zero, generate_series(0, 9) digit;

  EXECUTE format($create$
    CREATE FUNCTION fieldhouse.searchable(value text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
    DECLARE
      folded text COLLATE "C" := value;
      variant text COLLATE "C";
    BEGIN
      IF octet_length(folded) = length(folded) THEN
        RETURN lower(folded);
      END IF;
      folded := regexp_replace(normalize(folded, NFKD), %1$L, E'\\1', 'g');
      -- One at a time, since `translate` would try every variant on every character.
      LOOP
        variant := substring(folded FROM %2$L);
        EXIT WHEN variant IS NULL;
        folded := replace(folded, variant, translate(variant, %3$L, %4$L));
      END LOOP;
      RETURN CASE WHEN octet_length(folded) = length(folded) THEN lower(folded) ELSE fieldhouse.fold_accents(folded) END;
    END $$
  $create$, format('(%s)|[%s]', kept, optional), format('[%s]', variants), variants, plain);
END $do$;

-- The search indexes go with it, and the job that keeps indexes builds them again.
DROP FUNCTION fieldhouse.fold(text) CASCADE;
