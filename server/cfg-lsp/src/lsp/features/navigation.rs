//! Features that lead from one place in the text to others.

use cfg_lsp_grammar::Var;
use cfg_lsp_ide::navigation::{self, Entry};
use cfg_lsp_syntax::Span;
use lsp_types::{
    CallHierarchyIncomingCall, CallHierarchyItem, CallHierarchyOutgoingCall, DocumentHighlight, DocumentHighlightKind,
    DocumentSymbol, DocumentSymbolResponse, FoldingRange, FoldingRangeKind, Location, Position, Range, SelectionRange,
    SymbolInformation, SymbolKind,
};

use crate::lsp::positions::Positions;
use crate::lsp::session::Context;

/// Editors' outlines show functions by default, and rules are the nearest thing to them.
const VARIABLE: SymbolKind = SymbolKind::FUNCTION;

fn location(context: Context<'_>, span: Span) -> Location {
    Location::new(context.uri.clone(), context.positions.range(span))
}

pub(crate) fn definitions(context: Context<'_>, position: Position) -> Vec<Location> {
    let (source, offset) = (context.analysis.source(), context.positions.offset(position));
    let imported = source.occurrence_at(offset).and_then(|occurrence| {
        let (path, text, span) = source.imported_definition(occurrence.symbol)?;
        let range = Positions { rope: &text.into(), unit: context.positions.unit }.range(span);
        Some(Location::new(context.uri.join(path).ok()?, range))
    });
    let here = navigation::definitions(context.analysis, offset).into_iter().map(|span| location(context, span));
    imported.into_iter().chain(here).collect()
}

pub(crate) fn references(context: Context<'_>, position: Position, with_definitions: bool) -> Vec<Location> {
    let found = navigation::references(context.analysis, context.positions.offset(position)).into_iter();
    found.filter(|&(_, defines)| with_definitions || !defines).map(|(span, _)| location(context, span)).collect()
}

pub(crate) fn highlights(context: Context<'_>, position: Position) -> Vec<DocumentHighlight> {
    let highlight = |(span, defines)| DocumentHighlight {
        range: context.positions.range(span),
        kind: Some(if defines { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
    };
    navigation::references(context.analysis, context.positions.offset(position)).into_iter().map(highlight).collect()
}

#[allow(deprecated, reason = "the struct cannot be built without its field `deprecated`")]
pub(crate) fn symbol(name: String, location: Location) -> SymbolInformation {
    SymbolInformation { name, kind: VARIABLE, location, tags: None, deprecated: None, container_name: None }
}

#[allow(deprecated, reason = "the struct cannot be built without its field `deprecated`")]
pub(crate) fn outline(context: Context<'_>) -> DocumentSymbolResponse {
    let nested = |entry: Entry| DocumentSymbol {
        name: entry.name,
        detail: Some(entry.detail),
        kind: VARIABLE,
        range: context.positions.range(entry.span),
        selection_range: context.positions.range(entry.name_span),
        tags: None,
        deprecated: None,
        children: None,
    };
    let entries = navigation::outline(context.analysis).into_iter();
    match context.editor.nested_symbols {
        true => DocumentSymbolResponse::Nested(entries.map(nested).collect()),
        false => DocumentSymbolResponse::Flat(
            entries.map(|entry| symbol(entry.name, location(context, entry.span))).collect(),
        ),
    }
}

pub(crate) fn folds(context: Context<'_>) -> Vec<FoldingRange> {
    let range = |fold: navigation::Fold| FoldingRange {
        start_line: fold.first_line as u32,
        end_line: fold.last_line as u32,
        kind: (fold.is_comment && context.editor.folds_comments).then_some(FoldingRangeKind::Comment),
        ..Default::default()
    };
    navigation::folds(context.analysis).into_iter().map(range).collect()
}

pub(crate) fn selection(context: Context<'_>, position: Position) -> SelectionRange {
    let outermost_first =
        navigation::selections(context.analysis, context.positions.offset(position)).into_iter().rev();
    let innermost = outermost_first.fold(None, |parent, span| {
        Some(SelectionRange { range: context.positions.range(span), parent: parent.map(Box::new) })
    });
    innermost.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None })
}

fn call_item(context: Context<'_>, var: Var) -> CallHierarchyItem {
    let entry = Entry::of(context.analysis, var);
    CallHierarchyItem {
        name: entry.name,
        detail: Some(entry.detail),
        kind: VARIABLE,
        uri: context.uri.clone(),
        range: context.positions.range(entry.span),
        selection_range: context.positions.range(entry.name_span),
        tags: None,
        data: None,
    }
}

fn ranges(context: Context<'_>, spans: Vec<Span>) -> Vec<Range> {
    spans.into_iter().map(|span| context.positions.range(span)).collect()
}

pub(crate) fn prepare_calls(context: Context<'_>, position: Position) -> Option<Vec<CallHierarchyItem>> {
    Some(vec![call_item(context, context.analysis.source().variable_at(context.positions.offset(position))?)])
}

pub(crate) fn incoming_calls(context: Context<'_>, name: &str) -> Option<Vec<CallHierarchyIncomingCall>> {
    let callers = navigation::callers(context.analysis, context.analysis.variable(name).ok()?).into_iter();
    Some(
        callers
            .map(|(var, spans)| CallHierarchyIncomingCall {
                from: call_item(context, var),
                from_ranges: ranges(context, spans),
            })
            .collect(),
    )
}

pub(crate) fn outgoing_calls(context: Context<'_>, name: &str) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let callees = navigation::callees(context.analysis, context.analysis.variable(name).ok()?).into_iter();
    Some(
        callees
            .map(|(var, spans)| CallHierarchyOutgoingCall {
                to: call_item(context, var),
                from_ranges: ranges(context, spans),
            })
            .collect(),
    )
}
