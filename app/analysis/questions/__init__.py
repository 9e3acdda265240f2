"""One folder for each question that an analyst asks: `analysis.py` answers it, and `result.py` is the answer's type."""
