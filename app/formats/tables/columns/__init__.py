"""Finding a table of gates and events, and working out what each of its columns means."""
