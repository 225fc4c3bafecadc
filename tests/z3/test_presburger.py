"""Has Z3 decide the formulas of `cfg-lsp presburger`, and compares its verdicts with trees counted directly."""

import itertools
import os
import random
import subprocess
import unittest
from collections import Counter

import z3

LETTERS = "ab"
LONGEST = 4
# In grammars this small, no short vector has so many trees unless it has infinitely many.
MANY = 10**9

Rule = tuple[str, str]


def formula(grammar: str, count: int | str) -> z3.BoolRef:
    command = [os.environ["CFG_LSP_BINARY"], "presburger", "-", "--count", str(count)]
    script = subprocess.run(command, input=grammar, capture_output=True, encoding="utf-8", check=True).stdout
    return z3.And(*z3.parse_smt2_string(script))


def solver_for(*formulas: z3.BoolRef) -> z3.Solver:
    solver = z3.Solver()
    solver.set(timeout=60_000)
    solver.add(*formulas)
    return solver


def random_rules(rng: random.Random) -> list[Rule]:
    variables = "SAB"[: rng.randint(1, 3)]
    heads = [head for head in variables for _ in range(rng.randint(2, 3))]
    rules = [(head, "".join(rng.choices(variables + LETTERS, k=rng.randint(0, 3)))) for head in heads]
    # An unreachable rule keeps both letters in the alphabet.
    return list(dict.fromkeys(rules)) + [("U", LETTERS)]


def text_of(rules: list[Rule]) -> str:
    def written(body: str) -> str:
        return " ".join(f"'{symbol}'" if symbol in LETTERS else symbol for symbol in body) or "ε"

    return "".join(f"{head} -> {written(body)}\n" for head, body in rules)


def tree_counts(rules: list[Rule]) -> Counter[str]:
    """The trees of S by their sorted yield. A count that still grows at a great height is MANY."""
    counts: dict[str, Counter[str]] = {letter: Counter({letter: 1}) for letter in LETTERS}
    history: list[Counter[str]] = []
    for _ in range(8 * (LONGEST + 1)):
        taller: dict[str, Counter[str]] = {head: Counter() for head, _ in rules}
        for head, body in rules:
            forests = Counter({"": 1})
            for symbol in body:
                longer: Counter[str] = Counter()
                for (left, m), (right, n) in itertools.product(forests.items(), counts.get(symbol, Counter()).items()):
                    if len(left + right) <= LONGEST:
                        longer["".join(sorted(left + right))] += m * n
                forests = longer
            taller[head] = Counter({word: min(MANY, n) for word, n in (taller[head] + forests).items()})
        counts |= taller
        history.append(counts["S"])
    halfway = history[len(history) // 2]
    return Counter({word: n if n == halfway[word] else MANY for word, n in counts["S"].items()})


class Formulas(unittest.TestCase):
    def assert_verdict(self, solver: z3.Solver, counts: dict[str, int], holds: bool) -> None:
        verdict = solver.check(*(z3.Int(f"#{name}") == count for name, count in counts.items()))
        self.assertEqual(verdict, z3.sat if holds else z3.unsat, counts)

    def test_random_grammars(self) -> None:
        rng = random.Random(1)
        seen: set[int] = set()
        for rules in [random_rules(rng) for _ in range(20)]:
            trees = tree_counts(rules)
            seen |= set(trees.values())
            for count in (0, 1, 2, "inf", "positive"):
                with self.subTest(grammar=text_of(rules), count=count):
                    solver = solver_for(formula(text_of(rules), count))
                    self.assert_verdict(solver, {"a": -1}, False)
                    for a, b in itertools.product(range(LONGEST + 1), repeat=2):
                        if a + b <= LONGEST:
                            n = trees["a" * a + "b" * b]
                            holds = n > 0 if count == "positive" else n == (MANY if count == "inf" else count)
                            self.assert_verdict(solver, {"a": a, "b": b}, holds)
        self.assertLessEqual({1, 2, MANY}, seen)

    def test_no_vector_at_all_has_both_a_tree_and_none(self) -> None:
        rng = random.Random(2)
        for grammar in [text_of(random_rules(rng)) for _ in range(15)]:
            with self.subTest(grammar=grammar):
                self.assertEqual(solver_for(formula(grammar, 0), formula(grammar, "positive")).check(), z3.unsat)

    def test_far_vectors(self) -> None:
        solver = solver_for(formula("S -> 'a' 'a' S 'b' | 'c' | 'c' A\nA -> 'c' A | 'c'\n", 1))
        self.assert_verdict(solver, {"a": 2 * 10**12, "b": 10**12, "c": 1}, True)
        self.assert_verdict(solver, {"a": 2 * 10**12 + 1, "b": 10**12, "c": 1}, False)

    def test_a_cycle_apart_from_the_tree_is_no_tree(self) -> None:
        solver = solver_for(formula("S -> 'a' | 'b' A\nA -> 'c' B | 'd'\nB -> 'c' A\n", "positive"))
        self.assert_verdict(solver, {"a": 1, "c": 2}, False)
        self.assert_verdict(solver, {"b": 1, "c": 2}, True)

    def test_odd_terminals_stay_apart(self) -> None:
        names = {"|": "%7C", "\\": "%5C", "%7C": "%257C", "%": "%", "a b": "a b", ";": ";", ")": ")", "é": "é"}
        names["|)(assert false)"] = "%7C)(assert false)"
        grammar = "S -> " + " ".join(f'"{name}"' for times, name in enumerate(names, 1) for _ in range(times)) + "\n"
        counts = {symbol: times for times, symbol in enumerate(names.values(), 1)}
        for count in (1, "positive"):
            solver = solver_for(formula(grammar, count))
            self.assert_verdict(solver, counts, True)
            for symbol in counts:
                self.assert_verdict(solver, {symbol: counts[symbol] + 1}, False)

    def test_many_terminals(self) -> None:
        solver = solver_for(formula("S -> W W\nW -> " + " | ".join(f"'w{n}'" for n in range(12)) + "\n", 2))
        self.assert_verdict(solver, {"w0": 1, "w11": 1}, True)
        self.assert_verdict(solver, {"w0": 2}, False)
        self.assert_verdict(solver, {"w0": 1, "w1": 1, "w2": 1}, False)


if __name__ == "__main__":
    unittest.main()
