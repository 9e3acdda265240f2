"""The record of who did what. Entries are added, and never changed."""
