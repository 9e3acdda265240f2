"""Is each consequence rare enough, and if not, how much more protection does it need?"""
