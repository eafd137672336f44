"""The import dialog, and the reading behind it."""
