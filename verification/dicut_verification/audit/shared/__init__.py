"""What every audit uses: running a subject, searching for a fault, and shrinking it."""
