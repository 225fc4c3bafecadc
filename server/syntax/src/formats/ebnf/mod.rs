//! The EBNF of ISO 14977, and that of the W3C (section 6 of XML 1.0). Files mix the two, so one reader takes both.

mod brackets;
mod habits;
mod lex;
pub(crate) mod write;

use rustc_hash::FxHashSet;

use self::brackets::CONSTRAINT_SIGN;
use super::shared::{
    Again, Conventions, Count, Definition, Fit, Kind, Naming, Node, Outline, Remark, Terminal, Token, span_of,
};
use super::{gbnf, lark};
use crate::Span;

pub(super) const DEFINITION: Definition = Definition {
    keys: &["ebnf"],
    title: "EBNF",
    suffixes: &["ebnf"],
    shares_suffix: true,
    otherwise: "an EBNF other than those of ISO and the W3C",
    refused_as: None,
    imports: false,
    allows_name: |_| true,
    outline,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Iso,
    W3c,
}

fn is_name(c: char) -> bool {
    // Accents that are written after their letter, the marks of Indic scripts and Thai, joiners, and those of kana.
    let is_mark =
        matches!(c, '\u{300}'..='\u{36f}' | '\u{900}'..='\u{e7f}' | '\u{200c}' | '\u{200d}' | '\u{3099}' | '\u{309a}');
    c.is_alphanumeric() || c == '_' || is_mark
}

const SPECIAL: Remark =
    Remark::Widened("A special sequence, prose or a pattern is read as a terminal that is named as it is written");
const CONSTRAINT: Remark = Remark::Widened("A constraint is skipped, so the grammar is read as if it held");
const PREAMBLE: Remark = Remark::Exact("This text before the first rule is taken for prose, and skipped");
const ORDERED: Remark = Remark::Widened("`/` is read as `|`, so an alternative is not ruled out by one before it");
const AS_LARK: Remark = Remark::Exact("This file is read as Lark, since it has Lark's directives");
const AS_GBNF: Remark =
    Remark::Exact("This file is read as GBNF, since it has a rule for `root` and GBNF's escapes or counts");

fn outline(text: &str) -> Outline {
    let line_with = |start: &str| {
        let line = text.lines().find(|line| line.starts_with(start))?;
        let at = line.as_ptr().addr() - text.as_ptr().addr();
        Some(Span::new(at, at + line.len()))
    };
    if let Some(span) = line_with("@@") {
        return Outline { fit: Fit::Other { notation: "a TatSu grammar", span }, ..Outline::default() };
    } else if let Some(span) = line_with("%import ").or_else(|| line_with("%ignore ")) {
        let mut other = lark::outline(text);
        if other.problems.is_empty() && other.imports.is_empty() {
            other.notes.push((span, AS_LARK));
            return other;
        }
    }
    let own = by_the_standards(text);
    let root = own.rules.iter().find(|rule| &text[rule.head.range()] == "root" && &text[rule.arrow.range()] == "::=");
    // Several tools that constrain a language model give GBNF this suffix.
    if let Some(root) = root.filter(|_| (text.contains('\\') && !text.contains("#x")) || !own.problems.is_empty()) {
        let mut other = gbnf::outline(text);
        if other.problems.is_empty() {
            other.notes.push((root.head, AS_GBNF));
            other.conventions.implied_parser = None;
            return other;
        }
    }
    own
}

fn by_the_standards(text: &str) -> Outline {
    let conventions = Conventions {
        comment: ("/*", "*/"),
        naming: Naming::Spaceless,
        has_open_start: true,
        ..Conventions::default()
    };
    let mut outline = Outline { conventions, fit: Fit::Shared, ..Outline::default() };
    let (mut all, dialect) = lex::tokens(text, &mut outline);
    if dialect == Dialect::Iso {
        outline.conventions.comment = ("(*", "*)");
        all = join_names(text, all);
    }
    // Where nothing is quoted, the `-` of `<a> - <b>` is likely a terminal.
    let has_terminals = all.iter().any(|token| matches!(token.kind, Kind::Terminal(_)));
    if has_terminals && all.iter().any(|token| is_distinctive(text, token)) {
        outline.fit = Fit::Certain;
    }
    outline.code = all.iter().filter(|token| token.kind == Kind::Code).map(|token| token.span).collect();
    all.retain(|token| !matches!(token.kind, Kind::Code | Kind::Skipped));
    habits::note_words_read_as_classes(text, &all, &mut outline);
    habits::read_empty_words(text, &mut all, &mut outline);
    // REx's part on tokens has a notation of its own, of which only the heads matter here.
    let lexical =
        all.iter().find(|token| token.text(text) == "<?TOKENS?>").map_or(text.len(), |token| token.span.start());
    let (mut tokens, mut are_terminals) = (&mut all[..], false);
    while !tokens.is_empty() {
        let statement;
        (statement, tokens) = tokens.split_at_mut(length_of_statement(tokens));
        match (&statement[0].kind, statement[0].text(text)) {
            (Kind::Directive, "@terminals" | "@pass") | (Kind::Label, _) => {
                are_terminals |= matches!(statement[0].text(text), "@terminals" | "<?TOKENS?>");
                outline.directives.push(span_of(statement));
            }
            _ if is_head(statement) => rule(text, statement, are_terminals, &mut outline),
            _ if outline.rules.is_empty() && is_prose(statement) => {
                outline.notes.push((statement[0].span, PREAMBLE));
                outline.directives.push(span_of(statement));
            }
            _ => outline.stray(text, statement, if dialect == Dialect::Iso { "=" } else { "::=" }),
        }
    }
    outline.problems.retain(|problem| problem.span.start() < lexical);
    outline.strays.retain(|stray| stray.start() < lexical);
    outline.damaged.retain(|name| name.start() < lexical);
    let mut has_classes = false;
    for item in outline.rules.iter().flat_map(|rule| rule.items()) {
        item.for_each_leaf(&mut |node, span| {
            has_classes |= matches!(node, Node::Terminal(Terminal::Class(_))) || text[span.range()].starts_with('#');
        });
    }
    outline.conventions.describes_characters = has_classes && !are_terminals;
    if outline.fit == Fit::Certain && !are_terminals {
        habits::read_capitals_as_tokens(text, &mut outline);
    }
    outline
}

/// Whether only this reader takes a token as it is meant.
fn is_distinctive(text: &str, token: &Token) -> bool {
    match token.kind {
        Kind::Except | Kind::Prefix(_) | Kind::Terminal(Terminal::Opaque) | Kind::Label => true,
        Kind::Terminal(Terminal::Class(_)) => token.text(text).contains("#x"),
        Kind::Terminal(_) => token.text(text).starts_with('#'),
        Kind::Directive => token.text(text) == "@terminals",
        _ => false,
    }
}

fn is_head(tokens: &[Token]) -> bool {
    matches!(tokens, [Token { kind: Kind::Name, .. }, Token { kind: Kind::Arrow, .. }, ..])
}

/// Whether it has no arrow, and more words than the head of a rule that is being typed.
fn is_prose(tokens: &[Token]) -> bool {
    const FEWEST_WORDS: usize = 4;
    tokens.iter().filter(|token| token.kind == Kind::Name).count() >= FEWEST_WORDS
        && tokens.iter().all(|token| token.kind != Kind::Arrow)
}

fn is_terminator(token: &Token) -> bool {
    matches!(token.kind, Kind::Sign(';' | '.'))
}

fn length_of_statement(tokens: &[Token]) -> usize {
    let is_next = |&at: &usize| {
        let starts = is_head(&tokens[at..]) || matches!(tokens[at].kind, Kind::Directive | Kind::Label);
        let is_ended = is_terminator(&tokens[at - 1]) && (tokens[at].starts_line || starts);
        is_ended || (tokens[at].starts_line && (starts || tokens[at - 1].kind == Kind::Label))
    };
    (1..tokens.len()).find(is_next).unwrap_or(tokens.len())
}

fn rule(text: &str, tokens: &mut [Token], is_terminal: bool, outline: &mut Outline) {
    let (head, arrow) = (tokens[0].span, tokens[1].span);
    let terminator = tokens.last().filter(|last| is_terminator(last)).map(|last| last.span);
    let end = tokens.len() - usize::from(terminator.is_some());
    let body = &mut tokens[2..end];
    for at in 0..body.len() {
        let is_last =
            body.get(at + 1).is_none_or(|next| matches!(next.kind, Kind::Bar | Kind::Close(_) | Kind::Sign(',')));
        match body[at].kind {
            // ISO's `{x}-` is any number of `x` but for the empty word.
            Kind::Except if is_last && at > 0 && body[at - 1].kind == Kind::Close('}') => one_or_more(&mut body[..=at]),
            Kind::Terminal(Terminal::Opaque) if !is_terminal => outline.notes.push((body[at].span, SPECIAL)),
            Kind::Except if at > 0 && !is_last => habits::read_dash_as_range(&mut body[at - 1..at + 2], outline),
            Kind::Sign('…') => habits::read_ellipsis_as_range(body, at, outline),
            Kind::Bar if &text[arrow.range()] == "::=" && body[at].text(text) == "/" && !is_terminal => {
                outline.notes.push((body[at].span, ORDERED))
            }
            Kind::Sign(CONSTRAINT_SIGN) => {
                outline.notes.push((body[at].span, CONSTRAINT));
                body[at].kind = Kind::Skipped;
            }
            _ => {}
        }
    }
    body.iter_mut().filter(|token| token.kind == Kind::Sign(',')).for_each(|comma| comma.kind = Kind::Skipped);
    let mut rule = outline.rule(text, head, arrow, body, Again::Adds);
    terminator.into_iter().for_each(|terminator| rule.end_with(terminator));
    if is_terminal { outline.token_rule(rule, false) } else { outline.rules.push(rule) }
}

/// Turns tokens that end in `{x}-` into `(x)+`.
fn one_or_more(tokens: &mut [Token]) {
    /// Tokens searched for the opening brace, which keeps a body of closing ones from taking quadratic time.
    const LONGEST: usize = 10_000;
    let [before @ .., close, sign] = tokens else { return };
    let mut depth = 1;
    let is_opening = |token: &&mut Token| {
        depth += i32::from(matches!(token.kind, Kind::Close(_))) - i32::from(matches!(token.kind, Kind::Open(_)));
        depth == 0
    };
    if let Some(open) =
        before.iter_mut().rev().take(LONGEST).find(is_opening).filter(|open| open.kind == Kind::Open('{'))
    {
        (open.kind, close.kind, sign.kind) = (Kind::Open('('), Kind::Close(')'), Kind::Postfix(Count::PLUS));
    }
}

/// In ISO's notation a name may hold spaces. Many files leave the commas out, so words are joined only where they
/// make up a head, or where commas part all other symbols.
fn join_names(text: &str, tokens: Vec<Token>) -> Vec<Token> {
    let is_word = |token: &Token| matches!(token.kind, Kind::Name | Kind::Number) && !token.text(text).starts_with('<');
    let key = |run: &[Token]| run.iter().map(|word| word.text(text)).collect::<String>();
    let (mut runs, mut end): (Vec<&[Token]>, usize) = (Vec::new(), 0);
    for run in tokens.chunk_by(|last, next| is_word(last) && is_word(next)) {
        // A head starts its line, even if the rule above has no terminator.
        end += run.len();
        let arrow = tokens.get(end);
        let head = run
            .iter()
            .rposition(|word| word.starts_line)
            .filter(|_| arrow.is_some_and(|next| next.kind == Kind::Arrow));
        let (before, head) = run.split_at(head.unwrap_or(0));
        runs.extend([before, head].into_iter().filter(|run| !run.is_empty()));
    }
    let heads: FxHashSet<String> =
        runs.windows(2).filter(|pair| pair[1][0].kind == Kind::Arrow).map(|pair| key(pair[0])).collect();
    let ends_symbol = |kind: &Kind| matches!(kind, Kind::Name | Kind::Terminal(_) | Kind::Close(_));
    let lacks_comma = |pair: &[&[Token]]| {
        ends_symbol(&pair[0][0].kind)
            && matches!(pair[1][0].kind, Kind::Name | Kind::Terminal(_) | Kind::Open(_))
            && !pair[1][0].starts_line
    };
    let has_commas = tokens.iter().any(|token| token.kind == Kind::Sign(',')) && !runs.windows(2).any(lacks_comma);
    let mut joined = Vec::with_capacity(tokens.len());
    for run in runs {
        let is_unknown = || !run.iter().all(|word| heads.contains(word.text(text)));
        if run.len() > 1 && (heads.contains(&key(run)) || (has_commas && is_unknown())) {
            joined.push(Token { kind: Kind::Name, span: span_of(run), starts_line: run[0].starts_line });
        } else {
            joined.extend_from_slice(run);
        }
    }
    joined
}
