"""How likely is a top, and by which minimal cut sets?"""
