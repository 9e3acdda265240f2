"""Which single causes bring about the top?"""
