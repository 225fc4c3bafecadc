//! A verb whose type is not known, as the command line and the server list it.

use std::any::TypeId;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command};
use serde_json::{Value, json};

use super::{Declaration, Prompt, Question, Verb};

/// One of [`VERBS`](crate::VERBS).
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Entry {
    pub declaration: Declaration,
    /// Adds its help and its flags to a command.
    pub add_flags: fn(Command) -> Command,
    pub from_flags: fn(&ArgMatches) -> Result<Box<dyn Verb>, clap::Error>,
    pub from_json: fn(&Value) -> serde_json::Result<Box<dyn Verb>>,
}

impl Entry {
    pub(crate) const fn of<Q: Question + 'static>() -> Self {
        Self {
            declaration: Q::DECLARATION,
            add_flags: Q::augment_args,
            from_flags: |flags| Ok(Box::new(Q::from_arg_matches(flags)?)),
            from_json: |argument| Ok(Box::new(Q::deserialize(argument)?)),
        }
    }

    fn command(&self) -> Command {
        (self.add_flags)(Command::new(self.declaration.name))
    }

    /// Its declaration and its options, from which an editor builds a menu entry, prompts and completion.
    pub fn describe(&self) -> Value {
        let (command, mut description) = (self.command(), json!(self.declaration));
        description["about"] = command.get_about().map(ToString::to_string).into();
        description["options"] = command.get_arguments().map(describe_option).collect();
        description
    }

    /// The values to offer at a prompt, as the command's argument takes them.
    pub fn choices(&self, prompt: &Prompt) -> Vec<Value> {
        let command = self.command();
        let Some(option) = command.get_arguments().find(|option| key(option) == prompt.key) else { return Vec::new() };
        let typed = |text: &str| match text.parse::<u64>() {
            Ok(number) if kind(option) == "number" => number.into(),
            _ => text.into(),
        };
        match prompt.suggestions {
            [] => values(option).into_iter().map(Value::from).collect(),
            suggestions => suggestions.iter().copied().map(typed).collect(),
        }
    }
}

fn describe_option(option: &Arg) -> Value {
    let flag =
        option.get_long().map(|long| format!("--{long}")).or(option.get_short().map(|short| format!("-{short}")));
    json!({
        "key": key(option),
        "flag": flag,
        "help": option.get_help().map(ToString::to_string),
        "kind": kind(option),
        "many": matches!(option.get_action(), ArgAction::Append),
        "required": option.is_required_set(),
        "values": values(option),
    })
}

/// The field's name in camel case.
fn key(option: &Arg) -> String {
    let mut words = option.get_id().as_str().split('_');
    let first = words.next().unwrap_or_default().to_string();
    words.fold(first, |key, word| key + &word[..1].to_uppercase() + &word[1..])
}

fn kind(option: &Arg) -> &'static str {
    let parsed = option.get_value_parser().type_id();
    let numbers = [TypeId::of::<u32>(), TypeId::of::<u64>(), TypeId::of::<usize>(), TypeId::of::<f64>()];
    if !option.get_action().takes_values() {
        "flag"
    } else if numbers.iter().any(|number| parsed == *number) {
        "number"
    } else if parsed == TypeId::of::<PathBuf>() || option.get_value_names().is_some_and(|names| names[0] == "FILE") {
        "file"
    } else {
        "text"
    }
}

fn values(option: &Arg) -> Vec<String> {
    option.get_possible_values().iter().map(|value| value.get_name().into()).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::VERBS;

    #[test]
    fn an_argument_needs_only_the_required_options() {
        for entry in VERBS {
            let (description, mut argument) = (entry.describe(), json!({}));
            for option in description["options"].as_array().unwrap().iter().filter(|option| option["required"] == true)
            {
                let value = match option["values"].get(0) {
                    Some(value) => value.clone(),
                    None if option["kind"] == "number" => json!(1),
                    None => json!("1"),
                };
                argument[option["key"].as_str().unwrap()] = if option["many"] == true { json!([value]) } else { value };
            }
            if let Err(error) = (entry.from_json)(&argument) {
                panic!("`{}`: {error}; a flag or list needs `#[serde(default)]`", entry.declaration.name);
            }
        }
    }

    #[test]
    fn each_prompt_asks_for_an_option() {
        for description in VERBS.iter().map(super::Entry::describe) {
            let [prompts, options] = ["prompts", "options"].map(|list| description[list].as_array().unwrap());
            for prompt in prompts {
                assert!(options.iter().any(|option| option["key"] == prompt["key"]), "{description}");
            }
        }
    }
}
