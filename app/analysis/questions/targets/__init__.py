"""Does each gate meet its target, and how rarely could an event be tested if it is still to?"""
