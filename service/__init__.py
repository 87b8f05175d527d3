"""HTTP and the command line. No arithmetic and no thresholds."""
