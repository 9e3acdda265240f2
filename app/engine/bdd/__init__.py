"""Binary decision diagrams: a circuit's exact value, and the way to all its minimal solutions."""
