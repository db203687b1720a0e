"""The commands that identify gasref, validate it and repeat a record."""
