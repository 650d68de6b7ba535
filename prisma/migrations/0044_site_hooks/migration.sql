ALTER TABLE fieldhouse.site ADD COLUMN hooks text[];
