"""SAPHIRE's two exports, MAR-D and SAPHSOLVE. Both give fault trees, and event trees as lists of sequences."""
