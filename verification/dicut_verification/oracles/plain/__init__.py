"""The definitions and algorithms a second time, from the catalogue's words.

These scan the list of edges, and call nothing in the reference and no formula in the spec. So a
slip on either side is a disagreement, even where every lemma would still hold.
"""
