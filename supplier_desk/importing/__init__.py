"""Files -> grids -> recognised layouts -> tables."""
