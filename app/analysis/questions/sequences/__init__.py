"""How likely is each accident sequence and end state?"""
