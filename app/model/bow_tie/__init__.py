"""Bow-ties. One is an event tree with a centre: its threats are the centre's own gates and events."""
