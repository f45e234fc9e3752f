"""The statistics behind fracbreak. Import `fracbreak`: only that name is promised."""

__version__ = "1.0.0"
