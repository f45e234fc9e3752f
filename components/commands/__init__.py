"""The subcommands of `fracbreak`."""
