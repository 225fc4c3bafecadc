use super::{Failure, Input, Report, Verb};

#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Unfold {}

impl Verb for Unfold {
    fn run(&self, _input: Input<'_>) -> Result<Report, Failure> {
        Err(Failure::Invalid("`unfold` is not built yet".into()))
    }
}
