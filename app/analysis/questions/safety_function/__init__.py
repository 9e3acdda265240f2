"""Which safety integrity level does a safety function reach?"""
