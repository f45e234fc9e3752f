"""The pages, in the order of the header."""

from components.pages import breaks, estimate, home, learn, power, unit_root

PAGES = (home.PAGE, estimate.PAGE, unit_root.PAGE, breaks.PAGE, power.PAGE, learn.PAGE)
