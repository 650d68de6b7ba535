-- An id of the shape that Prisma's `cuid()` gives: `c`, the time in 8 digits of base 36, and 16 random ones.
CREATE FUNCTION fieldhouse.cuid() RETURNS text LANGUAGE plpgsql VOLATILE PARALLEL SAFE AS $$
DECLARE
  digits constant text := '0123456789abcdefghijklmnopqrstuvwxyz';
  noise constant bytea := sha256(uuid_send(gen_random_uuid()));
  clock bigint := extract(epoch FROM clock_timestamp()) * 1000;
  id text := '';
BEGIN
  FOR place IN 0..15 LOOP
    id := substr(digits, get_byte(noise, place) % 36 + 1, 1) || id;
  END LOOP;
  FOR place IN 1..8 LOOP
    id := substr(digits, (clock % 36)::int + 1, 1) || id;
    clock := clock / 36;
  END LOOP;
  RETURN 'c' || id;
END $$;
