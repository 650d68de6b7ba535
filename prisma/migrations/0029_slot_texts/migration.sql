-- The texts in some slots of a record, one on each line. It decompresses the record once, and not for each slot.
CREATE FUNCTION fieldhouse.slot_texts(data jsonb, slots text[]) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
  whole jsonb := data || '{}';
BEGIN
  RETURN array_to_string(ARRAY(SELECT whole ->> unnest(slots)), E'\n', '');
END
$$;
