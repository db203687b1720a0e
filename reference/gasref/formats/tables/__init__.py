"""Users' tables: delimited text and workbooks."""
