"""What every method shares: input checks, filters, spectra, random draws and results."""
