"""The commands of the command line, and what they share. `COMMANDS` in `app/cli.py` gives each one's module."""
