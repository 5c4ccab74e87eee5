"""Why to believe it: proofs, enumeration, exact solvers and the audit."""
