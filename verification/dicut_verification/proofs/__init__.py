"""Proofs for graphs of every size, by SMT solvers and by Coq."""
