use super::{Failure, Input, Report, Verb};

#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Railroad {}

impl Verb for Railroad {
    fn run(&self, _input: Input<'_>) -> Result<Report, Failure> {
        Err(Failure::Invalid("`railroad` is not built yet".into()))
    }
}
