"""How do MOCUS and MICSUP find the cut sets, step by step?"""
