"""Variable elimination: an exact value by multiplying tables of probabilities, for graphs that are nearly trees.

It needs no variable order, and so solves plant models that have no small BDD (Dechter, "Bucket elimination", 1999).

1. `network`: each variable, each wire from an input to its gate, and each root starts as one small table.
2. `axes`: a table has an axis for each node that it shares with the other tables.
3. `min_fill` and `plan`: the tables are joined in pairs until one number is left. The cost depends wholly on which
   pairs, so that is planned first, and is known before any table is made.
4. `passes`: the joins give the value, and the same joins in reverse give every variable's importance.
"""
