use super::{Failure, Input, Report, Verb};

#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Parikh {}

impl Verb for Parikh {
    fn run(&self, _input: Input<'_>) -> Result<Report, Failure> {
        Err(Failure::Invalid("`parikh` is not built yet".into()))
    }
}
