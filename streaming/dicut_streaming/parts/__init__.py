"""What methods are built from: the protocol, hashing, sampling, tables and confidence bounds."""
