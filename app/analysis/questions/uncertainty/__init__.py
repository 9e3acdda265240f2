"""How uncertain is the top's value?"""
