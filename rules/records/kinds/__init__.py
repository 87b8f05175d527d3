"""One module and one data file for each kind of record."""
