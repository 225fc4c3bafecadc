//! What stands round the rules: a title, headings, lists of symbols, and a line that names the start.
//!
//! A line that could be a rule with a slip in it is left to get its error.

use rustc_hash::FxHashSet;

use super::draft::{Draft, Rules};
use crate::formats::cfg::layout::head_and_arrow;
use crate::formats::cfg::names::Name;
use crate::formats::cfg::tokens::{Kind, Token, span_of};
use crate::{Span, empty_word};

/// The keys of lines such as `Start symbol: S`, in lower case and with their letters alone.
const START: [&str; 12] = [
    "start",
    "starts",
    "startsymbol",
    "startvariable",
    "startingsymbol",
    "startstate",
    "axiom",
    "axiome",
    "axioma",
    "initial",
    "inicial",
    "goal",
];
const TERMINALS: [&str; 8] =
    ["terminals", "terminal", "terminalsymbols", "tokens", "alphabet", "sigma", "terminales", "terminais"];
const HEADINGS: [&str; 14] = [
    "nonterminals",
    "nonterminal",
    "nonterminalsymbols",
    "variables",
    "rules",
    "productions",
    "productionrules",
    "grammar",
    "grammarrules",
    "lexicon",
    "lexicalrules",
    "vocabulary",
    "begin",
    "end",
];

enum Aside {
    Start(Token),
    Terminals(Vec<Token>),
    /// The lines under it may be a list.
    Heading,
    Other,
}

struct Frame<'r> {
    rules: &'r Rules,
    /// The names in bodies.
    used: FxHashSet<Name>,
    /// Whether some head is not capitalised, and whether some is.
    has_heads_by_case: [bool; 2],
}

pub(super) fn mend(draft: &mut Draft<'_>, rules: &Rules) {
    let Some(first_rule) = (0..draft.lines.len()).find(|&line| rules.opens_at(draft, line)) else { return };
    let stands_apart = |line: usize| {
        let first = draft.lines[line][0];
        let is_free = || {
            !rules.opens_at(draft, line)
                && !draft.lines[line - 1].last().is_some_and(|&previous| rules.goes_on_after(previous))
                && draft.before(first).is_empty()
        };
        !matches!(first.kind, Kind::Directive | Kind::Bar | Kind::UnclosedComment)
            && !first.can_be_arrow()
            && (line < first_rule || is_free())
    };
    let (apart, others): (Vec<usize>, Vec<usize>) = (0..draft.lines.len()).partition(|&line| stands_apart(line));
    if apart.is_empty() {
        return;
    }
    let bodies = others.iter().flat_map(|&line| &draft.lines[line][usize::from(rules.opens_at(draft, line))..]);
    let used = bodies.filter(|token| token.kind != Kind::Quoted).map(|token| token.name).collect();
    let has_head = |wanted: bool| rules.heads.iter().any(|&head| is_capitalised(draft, head) == wanted);
    let frame = Frame { rules, used, has_heads_by_case: [false, true].map(has_head) };
    let above = apart.partition_point(|&line| line < first_rule);
    let is_lone_head = |line: &&usize| matches!(draft.lines[**line][..], [only] if rules.is_head(only));
    let lone_heads = apart[..above].iter().filter(is_lone_head).count();

    let (mut asides, mut is_under_heading) = (Vec::new(), false);
    for &line in &apart {
        let tokens = &draft.lines[line];
        let aside = match frame.by_key(draft, tokens) {
            // On its own, `start: S` is as good a rule as any.
            Some(Aside::Start(_))
                if apart.len() == 1 && line < first_rule && head_and_arrow(tokens, None).is_some() =>
            {
                None
            }
            Some(aside) => Some(aside),
            None if matches!(tokens[..], [key, sign, value] if key.name == value.name && sign.kind == Kind::Sign('=') && rules.is_head(key))
                && !asides.is_empty() =>
            {
                Some(Aside::Start(tokens[2]))
            }
            None if line >= first_rule => {
                let is_closer = tokens.iter().all(|token| !token.is_name() && !token.can_be_arrow());
                let is_below_rules = others.last().is_some_and(|&last| last < line);
                (is_below_rules && is_closer && !asides.is_empty()).then_some(Aside::Other)
            }
            None if tokens.iter().any(|token| matches!(token.kind, Kind::Arrow | Kind::Bar)) => None,
            None if lone_heads == 1 && tokens.len() == 1 && rules.is_head(tokens[0]) => Some(Aside::Start(tokens[0])),
            None => (is_under_heading || !frame.may_be_rule(draft, tokens)).then_some(Aside::Other),
        };
        is_under_heading |= matches!(aside, Some(Aside::Heading));
        asides.extend(aside.map(|aside| (line, aside)));
    }
    apply(draft, asides);
}

fn apply(draft: &mut Draft<'_>, asides: Vec<(usize, Aside)>) {
    let (mut start, mut terminals, mut passed) = (None, None, None);
    for (line, aside) in asides {
        let (span, length) = (span_of(&draft.lines[line]), draft.lines[line].len());
        let (directive, arguments) = match aside {
            Aside::Start(name) => {
                start = Some(span);
                ("start", vec![name])
            }
            Aside::Terminals(words) if !words.is_empty() => {
                terminals.get_or_insert(span);
                ("token", words)
            }
            _ => {
                let span = draft.pass_over(line, 0);
                passed.get_or_insert(span);
                continue;
            }
        };
        let directive = draft.token(Span::empty(span.start()), Kind::Directive, directive);
        let arguments = arguments.into_iter().map(|token| Token { starts_line: false, ..token });
        draft.splice(line, 0..length, [directive].into_iter().chain(arguments));
    }
    draft.tidy();
    if let Some(span) = start {
        draft.assume(span, |line| format!("The line `{line}` is read as naming the start"));
    }
    if let Some(span) = terminals {
        draft.assume(span, |line| format!("The line `{line}` is read as a list of terminals"));
    }
    if let Some(span) = passed {
        draft.assume(span, |line| format!("Lines that are no rules, like `{line}`, are passed over"));
    }
}

fn is_capitalised(draft: &Draft<'_>, name: Name) -> bool {
    draft.names.text(name).starts_with(char::is_uppercase)
}

impl Frame<'_> {
    fn is_known(&self, token: Token) -> bool {
        token.kind == Kind::Quoted || self.rules.is_head(token) || self.used.contains(&token.name)
    }

    /// A line that says what it is, such as `@start=S` or `Lexicon:`.
    fn by_key(&self, draft: &Draft<'_>, tokens: &[Token]) -> Option<Aside> {
        const LONGEST_KEY: usize = 5;
        let separator =
            tokens.iter().take(LONGEST_KEY + 1).position(|token| matches!(token.kind, Kind::Sign(':' | '=')));
        let is_last_a_value = tokens.len() > 1 && self.rules.is_head(tokens[tokens.len() - 1]);
        let (key, value) = tokens.split_at(separator.unwrap_or(tokens.len() - usize::from(is_last_a_value)));
        if key.len() > LONGEST_KEY
            || key.iter().any(|&token| token.kind == Kind::Arrow || (token.is_name() && self.is_known(token)))
        {
            return None;
        }
        let letters = key.iter().flat_map(|token| draft.names.text(token.name).chars()).filter(|c| c.is_alphabetic());
        let key: String = letters.flat_map(char::to_lowercase).collect();
        let mut names = value.iter().copied().filter(|token| token.is_name());
        let is_terminal = |word: &Token| {
            word.kind == Kind::Word
                && !self.rules.is_head(*word)
                && !empty_word::may_be_taken_for(draft.names.text(word.name))
        };
        match (names.clone().next(), names.clone().count()) {
            _ if value.iter().any(|token| token.kind == Kind::Arrow) => None,
            (Some(name), 1) if START.contains(&&*key) && self.rules.is_head(name) => Some(Aside::Start(name)),
            (None, _) if [&START[..], &TERMINALS, &HEADINGS].concat().contains(&&*key) => Some(Aside::Heading),
            _ if TERMINALS.contains(&&*key) => Some(Aside::Terminals(names.by_ref().filter(is_terminal).collect())),
            _ => (separator.is_some() && HEADINGS.contains(&&*key)).then_some(Aside::Other),
        }
    }

    /// Whether a line above the rules, with no arrow or bar, may be a rule with a slip in it.
    fn may_be_rule(&self, draft: &Draft<'_>, tokens: &[Token]) -> bool {
        let (first, rest) = (tokens[0], &tokens[1..]);
        let is_like_heads = first.is_name()
            && (first.kind == Kind::Bracketed) == self.rules.brackets_heads
            && self.has_heads_by_case[usize::from(is_capitalised(draft, first.name))];
        let is_variable = self.rules.is_head(first) || (is_like_heads && self.is_known(first));
        let is_list = rest.iter().step_by(2).all(|token| token.kind == Kind::Sign(','));
        let has_heads = rest.iter().any(|&token| self.rules.is_head(token));
        let is_word_before_heads = first.kind == Kind::Word && has_heads && !self.rules.brackets_heads;
        match rest.first().map(|second| second.kind) {
            // An arrow with a slip in it.
            _ if first.is_name() && rest.iter().take(2).any(|token| token.kind == Kind::Sign('>')) => true,
            _ if !(is_variable || is_like_heads || is_word_before_heads) => false,
            None => is_variable && !self.rules.is_head(first),
            // `V = {S, A}`
            Some(Kind::Sign(':' | '='))
                if matches!(rest.get(1).map(|third| third.kind), Some(Kind::Sign('{' | '('))) =>
            {
                false
            }
            // `Author: Ada`
            Some(Kind::Sign(':' | '=')) => is_variable || has_heads || first.span.range().len() <= 2,
            Some(Kind::Sign('-' | '>' | '<' | '−' | '–' | '—' | '_' | '~')) if is_variable || has_heads => true,
            _ if is_list => false,
            _ if has_heads
                && self.rules.layout.terminator.is_some_and(|end| rest[rest.len() - 1].kind == Kind::Sign(end)) =>
            {
                true
            }
            _ if tokens.len() == self.rules.heads.len() && tokens.iter().all(|&token| self.rules.is_head(token)) => {
                false
            }
            _ => {
                let known = rest.iter().filter(|&&token| self.is_known(token)).count();
                let is_prose = |token: &&Token| token.kind == Kind::Word && !self.is_known(**token);
                // `A small grammar` is a title even where `A` is a head.
                let is_article =
                    matches!(draft.names.text(first.name), "A" | "a") && rest.iter().filter(is_prose).count() >= 2;
                (is_variable && !is_article) || known * 2 > rest.len() || (has_heads && known * 2 == rest.len())
            }
        }
    }
}
