"""Where the emissions are: along routes and runways, inside a border, and in grids."""
