"""Models as Boolean equations, such as `G1 = A * B + C`."""
