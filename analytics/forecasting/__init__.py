"""Forecasts, the models behind them, and their record on the past."""
