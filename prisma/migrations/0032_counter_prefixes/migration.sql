-- A sequence with a prefix formula counts each prefix by itself. Any other has one counter, with the empty prefix.
ALTER TABLE fieldhouse.counter
  ADD COLUMN prefix text NOT NULL DEFAULT '',
  DROP CONSTRAINT counter_pkey,
  ADD PRIMARY KEY (field_id, prefix);
