"""What builds the wheel and the manual. None of it is installed."""
