-- What is true of the whole site. It has one row.
CREATE TABLE fieldhouse.site (
  id boolean PRIMARY KEY DEFAULT true CHECK (id),
  time_zone text
);

INSERT INTO fieldhouse.site DEFAULT VALUES;

-- Volatile, so that a statement that has waited for `hold_definitions` reads what was stored meanwhile.
CREATE FUNCTION fieldhouse.stored_time_zone() RETURNS text LANGUAGE plpgsql VOLATILE AS $$
BEGIN
  RETURN (SELECT time_zone FROM fieldhouse.site);
END $$;
