use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use cfg_lsp_grammar::parsers::Parser;
use cfg_lsp_syntax::Format;
use serde_json::Value;

use crate::code::{Code, Severity};

/// What a user can set for all files. A file's `cfg-lsp:` comments override it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    pub max_dimension: Option<u64>,
    pub max_index: Option<u64>,
    /// The parser whose conflicts are warned of.
    pub parser: Option<Parser>,
    /// `None` turns a code off.
    pub severity: BTreeMap<Code, Option<Severity>>,
    pub inlay_hints: bool,
    pub code_lens: bool,
    /// For one command in an editor.
    pub timeout: Duration,
    /// The formats whose files an editor is told nothing about.
    pub formats_off: BTreeSet<Format>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            max_dimension: None,
            max_index: None,
            parser: None,
            severity: BTreeMap::new(),
            formats_off: BTreeSet::new(),
            inlay_hints: true,
            code_lens: true,
            timeout: Duration::from_secs(10),
        }
    }
}

impl Settings {
    pub(crate) const PARSERS: &str = "`ll1`, `lr0`, `slr1`, `lalr1` or `lr1`";

    /// The settings in an editor's JSON object, and a complaint about each value that was left out as unusable.
    ///
    /// Unknown keys pass, since a client keeps its own settings in the same object.
    pub fn from_json(json: &Value) -> (Self, Vec<String>) {
        let (mut settings, mut complaints) = (Self::default(), Vec::new());
        for (key, value) in json.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null()) {
            let outcome = match key.as_str() {
                "maxDimension" => value
                    .as_u64()
                    .map(|limit| settings.max_dimension = Some(limit))
                    .ok_or("a whole number of 0 or more"),
                "maxIndex" => {
                    value.as_u64().map(|limit| settings.max_index = Some(limit)).ok_or("a whole number of 0 or more")
                }
                "parser" => value
                    .as_str()
                    .and_then(Parser::from_key)
                    .map(|parser| settings.parser = Some(parser))
                    .ok_or(Self::PARSERS),
                "inlayHints" => value.as_bool().map(|on| settings.inlay_hints = on).ok_or("true or false"),
                "codeLens" => value.as_bool().map(|on| settings.code_lens = on).ok_or("true or false"),
                "timeout" => value
                    .as_f64()
                    .and_then(Self::seconds)
                    .map(|timeout| settings.timeout = timeout)
                    .ok_or("a positive number of seconds"),
                "formats" => formats_off(value)
                    .map(|off| settings.formats_off = off)
                    .ok_or("a map from formats to true or false"),
                "severity" => {
                    complaints.extend(settings.read_severities(value));
                    Ok(())
                }
                _ => Ok(()),
            };
            complaints.extend(outcome.err().map(|expected| format!("`{key}` should be {expected}, not `{value}`")));
        }
        (settings, complaints)
    }

    /// A time limit, if `seconds` is positive.
    pub fn seconds(seconds: f64) -> Option<Duration> {
        (seconds > 0.0).then(|| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
    }

    fn read_severities(&mut self, json: &Value) -> Vec<String> {
        let Some(entries) = json.as_object() else {
            // Lua has one empty table, and sends it as a list.
            let is_empty = json.as_array().is_some_and(Vec::is_empty);
            return if is_empty {
                Vec::new()
            } else {
                vec![format!("`severity` should map codes to severities, not be `{json}`")]
            };
        };
        let mut read = |key: &str, value: &Value| {
            let code = Code::from_key(key).ok_or_else(|| format!("`{key}` in `severity` is not a diagnostic code"))?;
            let severity = value.as_str().and_then(Severity::from_setting);
            self.severity
                .insert(code, severity.ok_or_else(|| format!("`severity.{key}` should be {}", Severity::CHOICES))?);
            Ok(())
        };
        entries.iter().filter_map(|(key, value)| read(key, value).err()).collect()
    }
}

fn formats_off(json: &Value) -> Option<BTreeSet<Format>> {
    let mut off = BTreeSet::new();
    if json.as_array().is_none_or(|list| !list.is_empty()) {
        for (key, is_on) in json.as_object()? {
            off.extend((!is_on.as_bool()?).then_some(Format::from_key(key)?));
        }
    }
    Some(off)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_bad_value_is_named_and_the_rest_apply() {
        let json =
            json!({"maxDimension": -1, "maxIndex": 3, "severity": {"cyclic": "off", "cylic": "hint"}, "server": {}});
        let (settings, complaints) = Settings::from_json(&json);
        assert_eq!((settings.max_dimension, settings.max_index), (None, Some(3)));
        assert_eq!(settings.severity, BTreeMap::from([(Code::Cyclic, None)]));
        assert_eq!(
            complaints,
            [
                "`maxDimension` should be a whole number of 0 or more, not `-1`",
                "`cylic` in `severity` is not a diagnostic code"
            ]
        );
    }
}
