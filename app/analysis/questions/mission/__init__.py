"""How does the top's value change with time?"""
