"""The LOPA table, the register of barriers, and what other formats can hold of a bow-tie."""
