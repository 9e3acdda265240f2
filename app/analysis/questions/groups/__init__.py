"""The importance of groups of events."""
