"""The Python function behind each command. Import them from `dicut`."""
