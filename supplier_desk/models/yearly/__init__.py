"""What reorder, joint-lots and blend share: a year's demand for one item, split among its offers."""
