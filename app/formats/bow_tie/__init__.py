"""The LOPA table and the register of barriers."""
