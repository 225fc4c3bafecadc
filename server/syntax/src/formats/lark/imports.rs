//! `%import a.b.NAME`, with `-> ALIAS`, and `%import a.b (x, y)`.

use std::collections::BTreeMap;

use super::is_terminal;
use crate::Span;
use crate::formats::shared::{Declared, Expr, Import, Kind, Outline, Takes, Token, excerpt};

/// The grammars that come with Lark. Their terminals need no file.
const BUNDLED: [&str; 4] = ["common", "lark", "python", "unicode"];
const IN_COMMON: &str = "CNAME CPP_COMMENT CR C_COMMENT DECIMAL DIGIT ESCAPED_STRING FLOAT HEXDIGIT INT LCASE_LETTER \
    LETTER LF NEWLINE NUMBER SH_COMMENT SIGNED_FLOAT SIGNED_INT SIGNED_NUMBER SQL_COMMENT UCASE_LETTER WORD WS \
    WS_INLINE _EXP _STRING_ESC_INNER _STRING_INNER";

/// For each module, its first import and all the names taken from it.
#[derive(Default)]
pub(super) struct Modules<'t>(BTreeMap<Vec<&'t str>, (Span, Renamings)>);

/// Each name in a module, with its name here.
type Renamings = Vec<(Span, Span)>;

impl<'t> Modules<'t> {
    pub(super) fn add(&mut self, text: &'t str, whole: Span, tokens: &[Token], outline: &mut Outline) {
        let is_relative = tokens[0].kind == Kind::Sign('.');
        let Some((path, names)) = parse(text, &tokens[usize::from(is_relative)..]) else {
            outline.damaged.extend(tokens.iter().filter(|token| token.kind == Kind::Name).map(|token| token.span));
            return outline.complain(whole, "expected `%import module.name`, or `%import module (name, name)`");
        };
        let module: Vec<&str> = path.iter().map(|part| &text[part.range()]).collect();
        let is_bundled = !is_relative && matches!(module[..], [only] if BUNDLED.contains(&only));
        for (there, here) in names {
            let name = &text[there.range()];
            if is_bundled && module[0] == "common" && !IN_COMMON.split(' ').any(|known| known == name) {
                outline.complain(there, format!("expected a terminal that `common` has, not `{}`", excerpt(name)));
            }
            if is_terminal(name) {
                outline.declared.push(Declared { is_borrowed: there == here, ..Declared::new(Expr::name(here)) });
            } else {
                outline.annotations.push(Expr::name(here));
            }
            if !(is_bundled && is_terminal(name)) {
                self.0.entry(module.clone()).or_insert((whole, Vec::new())).1.push((there, here));
            }
        }
    }

    pub(super) fn finish(self) -> Vec<Import> {
        let import = |(module, (span, names)): (Vec<&str>, _)| Import {
            span,
            paths: vec![module.join("/") + ".lark"],
            takes: Takes::Names { names, prefix: module.join("__") + "__" },
        };
        self.0.into_iter().map(import).collect()
    }
}

/// The parts of a module's path, and the names taken from it.
fn parse(text: &str, tokens: &[Token]) -> Option<(Vec<Span>, Renamings)> {
    let names = |tokens: &[Token], separator: char| -> Option<Vec<Span>> {
        let name = |part: &[Token]| matches!(part, [Token { kind: Kind::Name, .. }]).then(|| part[0].span);
        tokens.split(|token| token.kind == Kind::Sign(separator)).map(name).collect()
    };
    let end = tokens.iter().position(|token| !matches!(token.kind, Kind::Name | Kind::Sign('.')));
    let (path, rest) = tokens.split_at(end.unwrap_or(tokens.len()));
    let mut path = names(path, '.')?;
    let taken = match rest {
        [] => path.pop().map(|name| vec![(name, name)])?,
        [arrow, alias] if arrow.text(text) == "->" && alias.kind == Kind::Name => vec![(path.pop()?, alias.span)],
        [Token { kind: Kind::Open('('), .. }, inside @ .., Token { kind: Kind::Close(')'), .. }] => {
            names(inside, ',')?.into_iter().map(|name| (name, name)).collect()
        }
        _ => return None,
    };
    (!path.is_empty()).then_some((path, taken))
}
