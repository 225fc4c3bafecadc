use crate::{Source, Span};

/// One `key=value` of a comment such as `# cfg-lsp: notation=compact max-dimension=2`, or a claim such as
/// `accepts n + n`, whose value is the rest of the comment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pragma {
    pub key: String,
    /// Empty if there is no `=`.
    pub value: String,
    pub span: Span,
    pub comment: Span,
}

impl Pragma {
    const CLAIMS: [&str; 3] = ["accepts", "rejects", "always"];

    /// Where the value of a claim starts. `None` for a setting.
    pub fn claim_offset(&self) -> Option<usize> {
        Self::CLAIMS.contains(&self.key.as_str()).then(|| self.span.end() - self.value.len())
    }

    /// The rule that the comment is in or after on its line; for a comment on a line of its own, the next rule.
    pub fn scope(&self, source: &Source) -> Span {
        let (rope, comment) = (&source.rope, self.comment);
        let line = Span::new(rope.line_to_byte(rope.byte_to_line(comment.start())), comment.end());
        let next = || {
            let rule = source.rules.get(source.rules.partition_point(|rule| rule.span.start() < comment.end()));
            let is_alone = rope.byte_slice(line.start()..comment.start()).chars().all(char::is_whitespace);
            rule.filter(|_| is_alone)
        };
        source.rule_at(comment.start()).or_else(next).map_or(line, |rule| rule.span.cover(line))
    }
}

/// What follows `cfg-lsp:` in a comment, and its offset.
pub(crate) fn body(comment: &str) -> Option<(&str, usize)> {
    let rest = comment.trim_start_matches(['#', '/', '(', '*', ';']).trim_start().strip_prefix("cfg-lsp:")?;
    let inside = rest.strip_suffix("*/").or_else(|| rest.strip_suffix("*)")).unwrap_or(rest);
    Some((inside, comment.len() - rest.len()))
}

/// The pragmas of a comment, given its text and its place.
pub(crate) fn parse(text: &str, comment: Span) -> Vec<Pragma> {
    let Some((body, offset)) = body(text) else { return Vec::new() };
    let mut pragmas: Vec<Pragma> = Vec::new();
    let mut awaits_value = false;
    for word in body.split_whitespace() {
        let within = word.as_ptr().addr() - body.as_ptr().addr();
        let start = comment.start() + offset + within;
        let (key, value) = word.split_once('=').unwrap_or((word, ""));
        if !awaits_value && Pragma::CLAIMS.contains(&key) {
            let claim = body[within..].trim_end();
            let rest = &claim[key.len()..];
            let value = rest.strip_prefix('=').unwrap_or(rest).trim_start().into();
            pragmas.push(Pragma { key: key.into(), value, span: Span::new(start, start + claim.len()), comment });
            break;
        }
        let span = Span::new(start, start + word.len());
        match pragmas.last_mut() {
            // `key = value`, with spaces.
            Some(Pragma { value: earlier, span: whole, .. }) if awaits_value || key.is_empty() => {
                *earlier += if awaits_value { word } else { value }.trim_end_matches(',');
                *whole = whole.cover(span);
            }
            _ => pragmas.push(Pragma { key: key.into(), value: value.trim_end_matches(',').into(), span, comment }),
        }
        awaits_value = word.ends_with('=');
    }
    pragmas
}
