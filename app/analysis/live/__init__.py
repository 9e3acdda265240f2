"""The editor's values, which are answered at once and not queued."""
