"""What pages are made of: the shell, controls, cards and tables."""
