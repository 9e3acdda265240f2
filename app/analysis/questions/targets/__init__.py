"""Does each gate meet its target, and what is the longest test interval at which it still would?"""
