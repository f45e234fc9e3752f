"""Tests of d, tests of breaks, their bootstraps, and the verdict."""
