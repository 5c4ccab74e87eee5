"""Estimating types from a sample of the vertices, whatever the order of the stream."""

from dicut_spec.statements import Erratum, Place, Statement

STATEMENTS = (
    Statement(
        id="adversarial-algorithm",
        kind="algorithm",
        title="The adversarial-order algorithm",
        text="For each of the N types and each power of two as a guess of m, run the fixed-type "
        "algorithm with ε/N and δ/N. At the end m is known: normalise the estimates that were "
        "made with the right guess.",
        formula=r"\mathcal{D}(T) = Y_{b,T} \,/\, \sum_{T'} Y_{b,T'}, \quad"
        r" b = \lfloor \log_2 m \rfloor",
        place=Place("5", "Algorithm 1"),
        depends_on=("fixed-type-algorithm",),
    ),
    Statement(
        id="fixed-type-algorithm",
        kind="algorithm",
        title="Estimating the mass of one type",
        text="Keep each vertex with probability p, with its degree and the edges among those kept. "
        "Count as X the stored edges that show the type T, of a vertices, and whose inner "
        "vertices have lost no edge. Give up at n^(1−1/(2a)) vertices, or at twice the guess of m.",
        formula=r"Y = \frac{X}{p^a\, m}, \quad p = 2^{-\lfloor \log_2 K \rfloor}, \quad"
        r" K^a = \frac{\epsilon^2 \delta\, \hat{m}}{2 D \Delta}",
        place=Place("5", "Algorithm 2"),
        depends_on=("edge-type", "few-overlapping-balls"),
    ),
    Statement(
        id="fixed-type-accuracy",
        kind="lemma",
        title="One type's mass is estimated accurately",
        text="At any rate p, Y is unbiased and the variance of X is at most DΔ times its mean. At "
        "the paper's p, if K > 1, the bound below is at most δ/2, as is the chance of reaching the "
        "cap. If K ≤ 1, then p = 1 and Y is exact. Whatever the guess, it stores "
        "O(n^(1−1/(2a))) edges.",
        formula=r"\Pr[\,|Y - \mathcal{T}^{\ell}_G(T)| > \epsilon\,] \leq"
        r" \frac{D \Delta}{\epsilon^2\, p^a\, m}",
        place=Place("5", "Lemma 5.1"),
        hypotheses=(
            "G has maximum degree at most D, and the sample is 2a-wise independent",
            "at the paper's p: the guess is in (m/2, m], and n ≥ (4/δ)^(2a)·(8DΔ/(ε²δ))²",
        ),
        depends_on=("fixed-type-count", "few-overlapping-balls", "edge-type-distribution"),
    ),
    Statement(
        id="fixed-type-count",
        kind="claim",
        title="Exactly the fully sampled edges are counted",
        text="An edge adds to X, once for each of its copies, just when it has the type T in G "
        "and its whole ball is in the sample.",
        formula=r"X = |\{e \in E : \mathrm{type}_G^{\ell}(e) = T,\ \mathrm{ball}_G^{\ell}(e)"
        r" \subseteq S\}|",
        place=Place("5", "Claim 5.2"),
        depends_on=("fixed-type-algorithm", "edge-ball-captured"),
    ),
)

ERRATA = (
    Erratum(
        id="small-guess-space",
        title="A small guess of m stores the whole stream",
        as_written="A call whose guess gives K ≤ 1 stores its input, which takes constant space.",
        counterexample="100,000 disjoint edges, with ε = δ = ½ and D = ℓ = 1. The six guesses from "
        "1 to 32 store 600,000 edges between them, so the space is linear.",
        repair="Drop a guess once twice that many edges have passed. The six then store 126.",
        place=Place("5", "Algorithm 2"),
        affects=("fixed-type-algorithm", "fixed-type-accuracy", "adversarial-type-estimate"),
    ),
    Erratum(
        id="space-cap",
        title="The cap on the sample can make every run fail",
        as_written="For every n, giving up at n^(1−c) sampled vertices leaves the chance of "
        "failure below δ.",
        counterexample="64 disjoint edges, with n = 128, ε = δ = ½ and D = ℓ = 1. The rate is 1 "
        "and the cap is 39 vertices, so it always fails.",
        repair="Require n ≥ (4/δ)^(2a)·(8DΔ/(ε²δ))². A smaller graph fits in constant space.",
        place=Place("5", "Algorithm 2"),
        affects=("fixed-type-accuracy", "adversarial-type-estimate"),
    ),
    Erratum(
        id="rescaling",
        title="The count is rescaled by the wrong rate",
        as_written="The estimate is Kᵃ·X/m, though vertices are sampled at the rate 2^(−⌊log₂ K⌋).",
        counterexample="64 disjoint edges, with n = 646, ε = δ = ½ and D = ℓ = 1, give 2 for a "
        "mass of 1. The factor varies with the type's size, so normalising does not cancel it.",
        repair="Divide by pᵃ, where p is the rate really used.",
        place=Place("5", "Algorithm 2"),
        affects=("fixed-type-algorithm", "fixed-type-accuracy"),
    ),
    Erratum(
        id="sampled-ball",
        title="The degree test is matched with a condition that always holds",
        as_written="The degree test passes just when the ball of e in G[S] lies in S, and then e "
        "has the same type in G[S] as in G.",
        counterexample="The path 0→1→2 with e = 0→1, ℓ = 1 and S = {0, 1}. A ball in G[S] always "
        "lies in S, but here the test fails and the types differ. The gap is in the proof only.",
        repair="Take the ball in G, as the claim itself does.",
        place=Place("5", "Proofs of Lemma 5.1 and Claim 5.2"),
        affects=("fixed-type-count",),
    ),
    Erratum(
        id="multiplicity",
        title="Parallel edges are counted once in the mean",
        as_written="The mean of X is pᵃ times the number of distinct edges of type T.",
        counterexample="Two copies of 0→1 at p = ½ give a mean of ½, not ¼. The gap is in the "
        "proof only.",
        repair="Count the edges of type T with multiplicity.",
        place=Place("5", "Proof of Lemma 5.1"),
        affects=("fixed-type-accuracy",),
    ),
)
