"""One module a procedure, each with a function `subjects()`. They are found by being here."""
