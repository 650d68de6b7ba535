-- Gives the existing tables what lib/store/native/tables.ts gives a new one.
DO $$
DECLARE
  own regclass;
BEGIN
  FOR own IN
    SELECT oid FROM pg_class
    WHERE relnamespace = 'fieldhouse_data'::regnamespace AND relkind = 'r' AND relname ~ '^model_[0-9]+$'
  LOOP
    EXECUTE format('ALTER TABLE %s ALTER data SET (n_distinct = 1000)', own);
    EXECUTE format('ANALYZE %s (data)', own);
  END LOOP;
END $$;
