"""The schema, the project, its validation and the files that hold it."""
