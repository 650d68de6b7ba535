-- The columns' own texts, by slot, where they differ from the values in `data`. NULL in a snapshot of an earlier release.
ALTER TABLE fieldhouse_data.snapshots ADD texts jsonb;

-- The row's creation stamp when it was last written here. A row with another stamp has only taken over the key.
ALTER TABLE fieldhouse_data.extras ADD creation_stamp text;
