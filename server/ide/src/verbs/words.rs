use super::{Failure, Input, Report, Verb};

#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Words {}

impl Verb for Words {
    fn run(&self, _input: Input<'_>) -> Result<Report, Failure> {
        Err(Failure::Invalid("`words` is not built yet".into()))
    }
}
