//! Written by released/make_api.py.

use serde_json::Value;
use std::{collections::BTreeMap, path::Path};
use tailpact_input_files::Output;
use tailpact_proto::{airline::v1 as airline, exchange::v1 as exchange, provider::v1 as provider};
use tailpact_report::{
    PAGE, add_next_aircraft, add_next_counters, add_next_tasks, add_tables, case_name,
    overload_warning, page, retiming_summary,
};

const _: fn(&[exchange::Overload]) -> Option<String> = overload_warning;
const _: &str = PAGE;
const _: fn(&str, &Path) -> String = case_name;
const _: fn(Option<Value>, Option<Value>) -> String = page;
const _: fn(&BTreeMap<String, i32>) -> Option<String> = retiming_summary;
const _: fn(&mut Output, &Path, &airline::Plan) -> std::io::Result<()> = add_next_aircraft;
const _: fn(&mut Output, &Path, &airline::Plan) -> std::io::Result<()> = add_next_counters;
const _: fn(&mut Output, &Path, &airline::Plan) -> std::io::Result<()> = add_next_tasks;
const _: fn(
    &mut Output,
    &Path,
    Option<&airline::Plan>,
    Option<&provider::Plan>,
) -> std::io::Result<()> = add_tables;
