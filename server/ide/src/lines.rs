use cfg_lsp_syntax::{Source, Span};

fn is_space(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// Questions about the lines of a file.
pub(crate) trait Lines {
    fn text(&self, span: Span) -> String;
    fn comments_in(&self, span: Span) -> &[Span];
    fn is_one_line(&self, span: Span) -> bool;
    /// The end of the line that holds `offset`, before its line break.
    fn line_end(&self, offset: usize) -> usize;
    /// The spaces that end at `offset`.
    fn spaces_before(&self, offset: usize) -> Span;
    fn spaces_after(&self, offset: usize) -> Span;
    /// The spaces before `offset`, if nothing else is before it on its line.
    fn indent(&self, offset: usize) -> Option<Span>;
    /// The start of the next line, if only spaces follow `offset` on its own.
    fn next_line(&self, offset: usize) -> Option<usize>;
    /// Whether a comment comes next on the line.
    fn is_before_comment(&self, offset: usize) -> bool;
}

impl Lines for Source {
    fn text(&self, span: Span) -> String {
        span.text(&self.rope).into()
    }

    fn comments_in(&self, span: Span) -> &[Span] {
        let rest = &self.comments[self.comments.partition_point(|comment| comment.start() < span.start())..];
        &rest[..rest.partition_point(|comment| comment.end() <= span.end())]
    }

    fn is_one_line(&self, span: Span) -> bool {
        self.rope.byte_to_line(span.start()) == self.rope.byte_to_line(span.end())
    }

    fn line_end(&self, offset: usize) -> usize {
        let next = self.rope.line_to_byte(self.rope.byte_to_line(offset) + 1);
        let before = self.rope.bytes_at(next).reversed().take(next - offset);
        next - before.take_while(|byte| matches!(byte, b'\n' | b'\r')).count()
    }

    fn spaces_before(&self, offset: usize) -> Span {
        Span::new(offset - self.rope.bytes_at(offset).reversed().take_while(is_space).count(), offset)
    }

    fn spaces_after(&self, offset: usize) -> Span {
        Span::new(offset, offset + self.rope.bytes_at(offset).take_while(is_space).count())
    }

    fn indent(&self, offset: usize) -> Option<Span> {
        let spaces = self.spaces_before(offset);
        (spaces.start() == 0 || matches!(self.rope.byte(spaces.start() - 1), b'\n' | b'\r')).then_some(spaces)
    }

    fn next_line(&self, offset: usize) -> Option<usize> {
        let end = self.spaces_after(offset).end();
        let ends_line = matches!(self.rope.get_byte(end), None | Some(b'\n' | b'\r'));
        ends_line.then(|| self.rope.line_to_byte(self.rope.byte_to_line(end) + 1))
    }

    fn is_before_comment(&self, offset: usize) -> bool {
        let next = self.spaces_after(offset).end();
        self.comments.binary_search_by_key(&next, |comment| comment.start()).is_ok()
    }
}
