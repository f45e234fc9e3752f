"""Tests of d = d0 under breaks: their statistics, calibration and cautions."""
