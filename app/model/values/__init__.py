"""The arithmetic behind failure data: operations, units, tests and CCF models."""
