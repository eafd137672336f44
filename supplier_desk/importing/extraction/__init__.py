"""From a recognised sheet's rows to blocks of values for the tables."""
