/// What the client can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    Markdown,
    Plain,
}

impl Markup {
    /// The user's text, verbatim. All such text must pass through here, or Markdown would act on it.
    pub(super) fn code(self, text: &str) -> String {
        const LONGEST: usize = 160;
        let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
        let mut text: String = chars.by_ref().take(LONGEST).collect();
        text.extend(chars.next().map(|_| '…'));
        if self == Markup::Plain {
            return text;
        }
        let fence = "`".repeat(1 + text.split(|c| c != '`').map(str::len).max().unwrap_or(0));
        let padding = if fence.len() > 1 || text.starts_with(' ') { " " } else { "" };
        format!("{fence}{padding}{text}{padding}{fence}")
    }

    pub(super) fn bold(self, text: &str) -> String {
        if self == Markup::Plain { text.into() } else { format!("**{text}**") }
    }

    /// Paragraphs of lines. Empty paragraphs are left out.
    pub(super) fn join(self, paragraphs: &[Vec<String>]) -> String {
        let line_break = if self == Markup::Plain { "\n" } else { "  \n" };
        paragraphs
            .iter()
            .filter(|lines| !lines.is_empty())
            .map(|lines| lines.join(line_break))
            .collect::<Vec<_>>()
            .join("\n\n")
    }
}
