"""Plans that are kept in the project: the latest one, and the one that was awarded."""
