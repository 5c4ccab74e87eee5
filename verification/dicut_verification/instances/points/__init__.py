"""All that a lemma can range over, as one value that can be listed, changed and made smaller."""
