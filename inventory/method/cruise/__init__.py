"""Everything above 3,000 ft: the flight time, and one module for each model of the fuel."""
