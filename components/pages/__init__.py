"""The pages, in the order of the header."""

from components.pages import breaks, estimate, forecast, home, learn, power, screen, unit_root

PAGES = (
    home.PAGE,
    estimate.PAGE,
    unit_root.PAGE,
    breaks.PAGE,
    forecast.PAGE,
    screen.PAGE,
    power.PAGE,
    learn.PAGE,
)
