"""The pages on equations, tables and publications."""
