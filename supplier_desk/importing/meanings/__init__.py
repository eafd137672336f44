"""What a heading, a cell or a line of text means, by itself."""
