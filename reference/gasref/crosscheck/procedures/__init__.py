"""The procedures to cross-check. Each module here is imported, and its `subjects()` called."""
