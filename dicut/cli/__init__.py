"""The command line: flags in, text or JSON out. Heavy imports wait until a command runs."""
