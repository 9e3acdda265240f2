"""Which operator actions fail together in a cut set?"""
