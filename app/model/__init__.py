"""The risk model: its types, validation, edits and diffs. No I/O."""
