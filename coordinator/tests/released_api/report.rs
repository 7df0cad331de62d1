//! Written by released/make_api.py.

use serde_json::Value;
use std::path::Path;
use tailpact_input_files::Output;
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_report::{PAGE, add_next_aircraft, add_tables, page};

const _: &str = PAGE;
const _: fn(Option<Value>, Option<Value>) -> String = page;
const _: fn(&mut Output, &Path, &airline::Plan) -> std::io::Result<()> = add_next_aircraft;
const _: fn(
    &mut Output,
    &Path,
    Option<&airline::Plan>,
    Option<&provider::Plan>,
) -> std::io::Result<()> = add_tables;
