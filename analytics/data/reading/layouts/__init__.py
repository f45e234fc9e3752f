"""Where the series lie among the cells: down, across, long, or as a matrix."""
