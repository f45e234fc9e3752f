"""Taking results away: tables, the series, a script and a report, from any `Page`."""
