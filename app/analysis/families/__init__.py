"""Families of cut sets with their events' names and values, in memory and as stored."""
