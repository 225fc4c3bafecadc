"""Has Bison, Lark and NLTK read what `cfg-lsp convert` writes, and compares their words with those found directly."""

import ast
import itertools
import json
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import lark
import nltk

BISON = Path(__file__).parent.parent / "tools" / "bison"
LONGEST = 3
NAMES = ["S", "start", "Start", "error", "NP", "np", "root", "2nd", "a-b", "a_b", "문장", "YYEOF"]
# Each can stand between NLTK's quotes. Some begin others, and some are signs, names or escapes of a format.
TOKENS = ["a", "b", "ab", "a b", "<", "<=", "=", "NP", "error", "'", '"', "o'clock", "\\", "\\n", '\\"', "\\\\", "/", "*/",
          "%%", "{", "|", "#", "é", "語", "😀", "$", ".", "[a]", "//"]  # fmt: skip
CHARACTERS = "\0\t\n\r \"'-/05[\\]^anx\x7f\x85é\u2028語😀\U0010ffff"

# A terminal is a tuple of its text, and a variable is its name.
Symbol = str | tuple[str]
Rules = list[tuple[str, list[Symbol]]]
Word = tuple[str, ...]


def cfg_lsp(verb: str, name: str, text: str, *flags: str) -> subprocess.CompletedProcess[bytes]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(text.encode())
        return subprocess.run([os.environ["CFG_LSP_BINARY"], verb, path, *flags], capture_output=True)


def convert(name: str, text: str, target: str) -> str:
    done = cfg_lsp("convert", name, text, "--to", target)
    assert done.returncode == 0, f"{text}\n{done.stderr.decode()}"
    return done.stdout.decode()


def language(rules: Rules, start: str, longest: int = LONGEST) -> set[Word]:
    words: dict[Symbol, set[Word]] = {}
    while True:
        before = sum(map(len, words.values()))
        for head, body in rules:
            prefixes: set[Word] = {()}
            for symbol in body:
                pieces = {symbol} if isinstance(symbol, tuple) else words.get(symbol, set())
                prefixes = {left + right for left in prefixes for right in pieces if len(left + right) <= longest}
            words.setdefault(head, set()).update(prefixes)
        if sum(map(len, words.values())) == before:
            return words.get(start, set())


def random_grammar(rng: random.Random) -> tuple[str, list[str], set[Word]]:
    """A text with EBNF operators, its tokens, and its short words, of which it has some."""
    while True:
        names, tokens, rules, text = rng.sample(NAMES, 3), rng.sample(TOKENS, 2), [], ""
        tokens += rng.choice([[], ["a", "b", "ab"], ["<", "<=", "="]])
        for head in names * 2:
            body, text = [], f"{text}\n{head} ->"
            for _ in range(rng.randrange(4)):
                symbol = rng.choice([*names, *((token,) for token in tokens)])
                operator, helper = rng.choice(["?", "*", "+", "", "", "", ""]), str(len(rules))
                quote = '"' if "'" in symbol[0] else "'"
                text += f" {quote}{symbol[0]}{quote}{operator}" if isinstance(symbol, tuple) else f" {symbol}{operator}"
                rules += [(helper, [symbol])] + [(helper, [])] * (operator in ("?", "*"))
                rules += [(helper, [symbol, helper])] * (operator in ("*", "+"))
                body.append(helper)
            rules.append((head, body))
        if words := language(rules, names[0]):
            return f"# cfg-lsp: notation=ebnf{text}\n", sorted({each[0] for _, body in rules for each in body if isinstance(each, tuple)}), words


def bison_report(text: str) -> ElementTree.Element:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "g.y").write_bytes(text.encode())
        done = subprocess.run([BISON, "-Wnone", "--xml=g.xml", "g.y"], cwd=folder, capture_output=True)
        assert done.returncode == 0, f"{text}\n{done.stderr.decode()}"
        return ElementTree.parse(Path(folder, "g.xml")).getroot()


def bison_words(text: str, longest: int = LONGEST) -> set[Word]:
    report = bison_report(text)
    heads = {variable.get("name") for variable in report.iter("nonterminal")}

    def symbol(name: str) -> Symbol:
        return name if name in heads else (ast.literal_eval(name) if name[0] in "'\"" else name,)

    rules = [(rule.findtext("lhs"), [symbol(s.text) for s in rule.iter("symbol")]) for rule in report.iter("rule")]
    return language(rules[1:], rules[0][1][0], longest)


def bison_conflicts(text: str) -> list[str | None]:
    """Each action that precedence or a default chose, by its kind."""
    report = bison_report(text)
    chosen = [each.get("type") for each in report.iter("resolution")]
    lost = ["conflict" for each in report.iter("reduction") if each.get("enabled") == "false"]
    return sorted(chosen + lost)


def nltk_words(text: str, longest: int = LONGEST) -> set[Word]:
    grammar = nltk.CFG.fromstring(text)

    def symbol(each: str | nltk.Nonterminal) -> Symbol:
        return (each,) if isinstance(each, str) else each.symbol()

    rules = [(symbol(rule.lhs()), [symbol(each) for each in rule.rhs()]) for rule in grammar.productions()]
    return language(rules, grammar.start().symbol(), longest)


def lark_accepts(parser: lark.Lark, text: str) -> bool:
    try:
        parser.parse(text)
    except lark.UnexpectedInput:
        return False
    return True


def in_gbnf(characters: str) -> str:
    return "".join(f"\\U{ord(character):08X}" for character in characters)


class Tokens(unittest.TestCase):
    grammars = [random_grammar(random.Random(seed)) for seed in range(int(os.environ.get("SEEDS", 20)))]

    def test_nltk_has_the_same_words(self) -> None:
        for text, _, words in self.grammars:
            self.assertEqual(nltk_words(convert("g.cfg", text, "nltk")), words, text)

    def test_bison_has_the_same_words(self) -> None:
        for text, _, words in self.grammars:
            self.assertEqual(bison_words(convert("g.cfg", text, "yacc")), words, text)

    def test_lark_takes_just_the_words_with_spaces(self) -> None:
        for text, tokens, words in self.grammars:
            parser = lark.Lark(convert("g.cfg", text, "lark"), ambiguity="forest")
            texts = {" ".join(word) for word in words}
            candidates = (" ".join(word) for length in range(LONGEST + 1) for word in itertools.product(tokens, repeat=length))
            # With a space inside a token, a longer text could also be a word of too many tokens.
            for candidate in (each for each in candidates if each.count(" ") < LONGEST):
                self.assertEqual(lark_accepts(parser, candidate), candidate in texts, f"{candidate!r} in\n{text}")

    def test_nltk_reads_the_probabilities(self) -> None:
        grammar = nltk.PCFG.fromstring(convert("g.cfg", "S -> a S (1/3) | b (2/3)\n", "nltk"))
        (tree,) = nltk.ViterbiParser(grammar).parse(["a", "b"])
        self.assertAlmostEqual(tree.prob(), 2 / 9)

    def test_nltk_reads_a_transformed_grammar(self) -> None:
        text = "S -> S '+' S [0.1] | '(' S ')' [0.2] | N [0.7]\nN -> 'n' [1.0]\n"
        grammar = nltk.PCFG.fromstring(json.loads(cfg_lsp("transform", "g.cfg", text, "--to", "cnf", "--json").stdout)["text"])
        (tree,) = nltk.ViterbiParser(grammar).parse(list("(n+n)"))
        self.assertTrue(grammar.is_chomsky_normal_form())
        self.assertAlmostEqual(tree.prob(), 0.2 * 0.1 * 0.7 * 0.7)

    def test_bison_resolves_the_same_conflicts(self) -> None:
        text = """%token N PLAIN
            %nonassoc '<'
            %left '+' "--"
            %right '^'
            %precedence NEG
            %%
            e: e '<' e | e '+' e { $$ = $1 + $3; } | e '^' e | '-' e %prec NEG | "--" e %prec PLAIN | error | N;
            """
        conflicts = bison_conflicts(text)
        self.assertEqual(set(conflicts), {"shift", "reduce", "error", "conflict"})
        self.assertEqual(bison_conflicts(convert("g.y", text, "yacc")), conflicts)


class Characters(unittest.TestCase):
    def test_lark_matches_each_class_and_literal(self) -> None:
        for seed in range(int(os.environ.get("SEEDS", 20))):
            rng = random.Random(seed)
            members, literal, negation = rng.sample(CHARACTERS, 5), "".join(rng.choices(CHARACTERS + "\\\\\"", k=4)), rng.choice(["", "^"])
            first, last = sorted(rng.sample(CHARACTERS, 2))
            text = f'root ::= [{negation}{in_gbnf("".join(members))}{in_gbnf(first)}-{in_gbnf(last)}] "{in_gbnf(literal)}"\n'
            parser = lark.Lark(convert("g.gbnf", text, "lark"))
            for character in CHARACTERS:
                is_member = (character in members or first <= character <= last) != bool(negation)
                self.assertEqual(lark_accepts(parser, character + literal), is_member, f"{character!r} in {text}")

    def test_a_class_becomes_its_characters(self) -> None:
        text = 'root ::= "o\\"" [\'\\\\é-ë] | [0-2]\n'
        words = {("o", '"', last) for last in "'\\éêë"} | {(digit,) for digit in "012"}
        self.assertEqual(nltk_words(convert("g.gbnf", text, "nltk")), words)
        self.assertEqual(bison_words(convert("g.gbnf", text, "yacc")), words)

    def test_a_negated_class_is_read(self) -> None:
        text = 'root ::= [^a]\n'
        for words in nltk_words(convert("g.gbnf", text, "nltk")), bison_words(convert("g.gbnf", text, "yacc")):
            # The other 127 characters of ASCII, and one token for all beyond it.
            self.assertEqual((len(words), ("b",) in words, ("a",) in words), (128, True, False))


if __name__ == "__main__":
    unittest.main()
