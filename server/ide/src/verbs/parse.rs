use super::{Failure, Input, Report, Verb};

#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Parse {}

impl Verb for Parse {
    fn run(&self, _input: Input<'_>) -> Result<Report, Failure> {
        Err(Failure::Invalid("`parse` is not built yet".into()))
    }
}
