//! Bison and yacc, after the grammar of grammars in Bison's manual. Code is skipped.

mod declarations;
mod lex;
mod rules;
pub(crate) mod write;

use rustc_hash::FxHashSet;

use super::shared::{Conventions, Definition, Fit, Kind, Outline, Remark, Token, excerpt};
use crate::{ImpliedParser, Problem, Span};

pub(super) const DEFINITION: Definition = Definition {
    keys: &["bison", "yacc"],
    title: "Bison",
    suffixes: &["y", "yy"],
    shares_suffix: false,
    otherwise: "a notation other than Bison's",
    refused_as: Some(super::cfg::foreign::YACC),
    imports: false,
    allows_name: |name| name.is_ascii() && !is_predefined(name),
    outline,
};

const END_OF_INPUT: Remark = Remark::Exact(
    "To Bison this token is the end of the input. It is read as any other terminal, so a word has to spell it out",
);

fn is_predefined(name: &str) -> bool {
    matches!(name, "error" | "YYerror" | "YYEOF" | "YYUNDEF")
}

fn outline(text: &str) -> Outline {
    let conventions = Conventions {
        comment: ("/*", "*/"),
        declares_precedence: true,
        is_implicit_token: is_predefined,
        prefers_token_names: true,
        implied_parser: Some(ImpliedParser::Lalr1),
        ..Conventions::default()
    };
    let mut outline = Outline { conventions, ..Outline::default() };
    let (mut tokens, separator) = lex::tokens(text, &mut outline);
    if let Some(other) = other_tool(text, &tokens, separator) {
        return Outline { fit: other, ..Outline::default() };
    }
    let first_rule = separator.unwrap_or_else(|| {
        outline.fit = Fit::Doubtful;
        let first = (0..tokens.len()).find(|&at| rules::colon_after_head(text, &tokens[at..]).is_some());
        first.inspect(|&at| outline.complain(tokens[at].span, "expected `%%` before the first rule")).unwrap_or(0)
    });
    let (above, below) = tokens.split_at_mut(first_rule);
    let mut levels = 0;
    declarations::section(text, above, &mut levels, &mut outline);
    rules::section(text, below, &mut levels, &mut outline);
    note_end_of_input(text, above, &mut outline);
    let heads: FxHashSet<&str> = outline.rules.iter().map(|rule| &text[rule.head.range()]).collect();
    for token in
        outline.declared.iter().map(|token| token.symbol.span).filter(|span| heads.contains(&text[span.range()]))
    {
        let message = format!("expected a token, but `{}` has a rule", excerpt(&text[token.range()]));
        outline.problems.push(Problem { span: token, message });
    }
    outline
}

/// Besides `YYEOF`, it is the token with the number 0, as in `%token END 0 "end of file"`.
fn note_end_of_input(text: &str, declarations: &[Token], outline: &mut Outline) {
    let is_zero = |at: &usize| declarations[at - 1].kind == Kind::Name && declarations[*at].text(text) == "0";
    let zero = (1..declarations.len()).find(is_zero);
    let name = zero.map_or("YYEOF", |at| declarations[at - 1].text(text));
    let alias = zero.and_then(|at| declarations.get(at + 1)).map(|next| next.text(text));
    let alias = alias.filter(|alias| alias.starts_with('"'));
    for item in outline.rules.iter().flat_map(|rule| rule.items()) {
        let written = &text[item.span.range()];
        outline.notes.extend((written == name || Some(written) == alias).then_some((item.span, END_OF_INPUT)));
    }
}

/// Lemon, Happy, Racc, Lrama and Jison share the suffix.
fn other_tool(text: &str, tokens: &[Token], separator: Option<usize>) -> Option<Fit> {
    let above = &tokens[..separator.unwrap_or(tokens.len())];
    let directive = |name: &str| above.iter().find(|token| token.kind == Kind::Directive && token.text(text) == name);
    let line = |word: &str| above.iter().find(|token| token.starts_line && token.text(text) == word);
    let lemon =
        || directive("%token_type").or(directive("%include")).or(directive("%name")).filter(|_| separator.is_none());
    let racc = || line("rule").and(line("class")).filter(|_| separator.is_none());
    let signs = [
        (
            directive("%tokentype").filter(|token| text[token.span.end()..].trim_start().starts_with('{')),
            "a Happy grammar",
        ),
        (lemon(), "a Lemon grammar"),
        (racc(), "a Racc grammar"),
        (directive("%rule"), "an Lrama grammar with parameterized rules"),
        (directive("%lex"), "a Jison grammar"),
    ];
    let (span, notation): (Span, _) = signs.into_iter().find_map(|(token, notation)| Some((token?.span, notation)))?;
    Some(Fit::Other { notation, span })
}
