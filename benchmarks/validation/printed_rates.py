"""Simulated rates as the papers print them. Every break is at mid-sample."""

SAMPLES = 10_000  # behind each rejection rate

# Iacone, Leybourne and Taylor (2019), Table 1: n = 512, two-sided at 5%. By d0, for each kink.
KINKS = (0, 0.1, 1)
TREND_BREAK_SIZES = {
    0: (0.069, 0.064, 0.054),
    0.25: (0.069, 0.065, 0.058),
    0.75: (0.045, 0.047, 0.045),
    1: (0.063, 0.063, 0.044),
    1.25: (0.071, 0.070, 0.050),
}

# Iacone, Nielsen and Taylor (2021), Tables S.1 and S.13: n = 512, m = 57, d0 = 0, at 5%.
# By the true d, the alternative and the number of breaks fitted, for each step.
STEPS = (0, 0.5, 1, 2)
LEVEL_BREAK_RATES = {
    (0, "two-sided", 1): (0.022, 0.019, 0.020, 0.021),
    (0, "less", 1): (0.056, 0.038, 0.032, 0.030),
    (0, "greater", 1): (0.008, 0.014, 0.021, 0.021),
    (0, "two-sided", 0): (0.027, 0.956, 1.0, 1.0),
    (0.15, "two-sided", 1): (0.219, 0.278, 0.344, 0.376),
    (0.15, "greater", 1): (0.310, 0.376, 0.445, 0.479),
}

# Chang and Perron (2017), Tables 4 and 5: n = 150, a kink of 1, against d < 1 at 5%.
CHANG_PERRON = {
    "slope": {"static": 0.077, "dynamic": 0.039, "trimmed": 0.072},
    "both": {"static": 0.175, "dynamic": 0.128, "trimmed": 0.083},
}

# Abadir, Distaso and Giraitis (2022), Table 1: n = 500, at 10%.
# By d and slope: two-sided, then against d < 1.
ABADIR_DISTASO_GIRAITIS = {
    (1.0, 0.0): (0.116, 0.121),
    (0.94, 0.0): (0.198, 0.256),
    (1.0, 0.1): (0.561, 0.602),
    (0.96, 0.05): (0.359, 0.418),
}

# Hou (2014), Table 1.1: `lwlfc` at m = n^0.8, with d = 0, n = 1,024 and 10 random shifts.
HOU = {"bias": -0.004, "rmse": 0.071}
HOU_SAMPLES = 500
