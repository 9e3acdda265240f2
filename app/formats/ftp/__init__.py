"""The text files that CAFTA hands to FTREX (`.ftp`)."""
