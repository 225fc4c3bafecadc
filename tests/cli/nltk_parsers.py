"""For each {grammar, words} in a JSON file, what NLTK's parsers make of each word: null if it has no tree."""
import json
import sys

import nltk


def leftmost(tree):
    return [str(production.lhs()) for production in tree.productions()]


def weigh(grammar, word):
    if not set(word) <= {symbol for production in grammar.productions() for symbol in production.rhs()}:
        return None
    best = next(nltk.ViterbiParser(grammar).parse(word), None)
    if best is None:
        return None
    trees = list(nltk.InsideChartParser(grammar).parse(word))
    likeliest = [leftmost(tree) for tree in trees if tree.prob() >= best.prob() * (1 - 1e-9)]
    return {"trees": len(trees), "total": sum(tree.prob() for tree in trees), "best": best.prob(), "likeliest": likeliest}


with open(sys.argv[1], encoding="utf-8") as file:
    cases = json.load(file)
print(json.dumps([[weigh(nltk.PCFG.fromstring(case["grammar"]), word) for word in case["words"]] for case in cases]))
