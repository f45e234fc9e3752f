"""The pages, in the order of the header."""

from components.pages import breaks, estimate, home, learn, power, screen, unit_root

PAGES = (home.PAGE, estimate.PAGE, unit_root.PAGE, breaks.PAGE, screen.PAGE, power.PAGE, learn.PAGE)
