"""Chains of lemmas, in which each use of a lemma is an instance of exactly what was proved."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields

import z3

from dicut_spec.arithmetic import as_term
from dicut_spec.formulas import Vertex
from dicut_verification.proofs.smt.solver import Obligation, Term


@dataclass(frozen=True)
class Instance:
    lemma: "Lemma"
    fact: Term


@dataclass(frozen=True, kw_only=True)
class Implication:
    given: Sequence[Term] = ()
    then: Term
    using: Sequence[Instance] = ()


@dataclass(frozen=True)
class Lemma:
    """A decorator for a function from reals and vertices to an implication between them.

    Its docstring names it. Calling it gives an instance, for another lemma to use.
    """

    state: Callable[..., Implication]

    def __call__(self, *arguments: Term) -> Instance:
        terms = (each if isinstance(each, Vertex) else as_term(each) for each in arguments)
        stated = self.state(*terms)
        return Instance(self, z3.Implies(z3.And(True, *stated.given), stated.then))

    def in_general(self) -> Implication:
        parameters = inspect.signature(self.state).parameters.values()
        return self.state(*map(_variable, parameters))


def _variable(parameter: inspect.Parameter) -> Term:
    if parameter.annotation is Vertex:
        return Vertex(*(z3.Real(f"{parameter.name}.{field.name}") for field in fields(Vertex)))
    return z3.Real(parameter.name)


def obligations(*lemmas: Lemma) -> list[Obligation]:
    """One for each of the lemmas, after those for all that it uses."""
    found: dict[Lemma, Obligation] = {}

    def visit(lemma: Lemma) -> None:
        if lemma not in found:
            stated = lemma.in_general()
            for instance in stated.using:
                visit(instance.lemma)
            hypotheses = [*stated.given, *(instance.fact for instance in stated.using)]
            name = inspect.getdoc(lemma.state) or lemma.state.__name__
            found[lemma] = Obligation(name.rstrip("."), hypotheses, stated.then)

    for lemma in lemmas:
        visit(lemma)
    return list(found.values())


def within(value: Term, limit: Term = 1) -> Term:
    return z3.And(value >= 0, value <= limit)
