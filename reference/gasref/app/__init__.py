"""The page in the browser. Like the command line, it holds no default, conversion or decision."""
