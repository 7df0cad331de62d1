//! The files of a release still open, and every key and column that it wrote is still written.

use std::{collections::BTreeSet, fs, path::Path};

use crate::common::{Desk, json_lines};
use crate::released::{assert_keeps, desk_with, files, releases};
use calamine::Reader;
use serde_json::Value;

/// Runs a recorded command, which must exit as it did in the release. Returns stdout.
fn repeat(desk: &Desk, recorded: &Value) -> String {
    let line = recorded["command"].as_str().unwrap();
    let output = desk.command(line).output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(Value::from(output.status.code()), recorded["status"], "{line}\n{stderr}");
    if let Some(log) = recorded["log"].as_str() {
        desk.write(log, &output.stderr);
    }
    String::from_utf8(output.stdout).unwrap()
}

fn recorded(file: &Path) -> Vec<Value> {
    let commands = json_lines(&fs::read_to_string(file).unwrap());
    assert!(!commands.is_empty());
    commands
}

fn add_keys(value: &Value, at: &str, keys: &mut BTreeSet<String>) {
    match value {
        Value::Object(object) => {
            for (key, value) in object {
                keys.insert(format!("{at}.{key}"));
                add_keys(value, &format!("{at}.{key}"), keys);
            }
        }
        Value::Array(items) => items.iter().for_each(|item| add_keys(item, at, keys)),
        _ => {}
    }
}

/// A file's keys by their paths, or its columns by their places: a reader may count columns.
fn names(file: &Path) -> BTreeSet<String> {
    let text = || fs::read_to_string(file).unwrap_or_else(|error| panic!("{file:?}: {error}"));
    let mut names = BTreeSet::new();
    match file.extension().unwrap().to_str().unwrap() {
        "json" => add_keys(&serde_json::from_str(&text()).unwrap(), "", &mut names),
        "jsonl" => json_lines(&text()).iter().for_each(|line| add_keys(line, "", &mut names)),
        "log" => {
            for event in json_lines(&text()) {
                // Which flights a note lists after its colon is up to the search.
                let subject = event["message"].as_str().and_then(|text| text.split(':').next());
                add_keys(&event, &format!("{} {subject:?}", event["party"]), &mut names);
            }
        }
        "csv" => {
            let text = text();
            let header = text.trim_start_matches('\u{feff}').lines().next().unwrap().split(',');
            names.extend(header.zip(1..).map(|(column, place)| format!("{place} {column}")));
        }
        "xlsx" => {
            for (sheet, cells) in calamine::open_workbook_auto(file).unwrap().worksheets() {
                // Which stations get a sheet of work is up to the search.
                let kind = sheet.split(' ').next().unwrap();
                let header = cells.headers().unwrap_or_default().into_iter().zip(1..);
                names.extend(header.map(|(column, place)| format!("{kind} {place} {column}")));
            }
        }
        // Only that it is written.
        _ => drop(text()),
    }
    names
}

/// No recorded plan cancels a flight. One that does has more columns and exits with 3, in every release.
fn make_cancelling_too_dear(desk: &Desk, release: &Path) {
    for file in files(&release.join("cases")).iter().filter(|file| file.ends_with("airline.toml")) {
        let file = format!("cases/{file}");
        let settings = fs::read_to_string(desk.path(&file)).unwrap();
        let raised = settings.lines().map(|line| match line.starts_with("cancel_cost") {
            true => "cancel_cost = 40000000",
            false => line,
        });
        desk.write(&file, Vec::from_iter(raised).join("\n"));
    }
}

#[test]
fn released_plans_open_and_check_to_the_same_figures() {
    for release in releases() {
        let desk = desk_with(&release, &["cases", "written"]);
        for command in recorded(&release.join("reads.jsonl")) {
            let printed = repeat(&desk, &command);
            if let Some(released) = command.get("prints") {
                let line = command["command"].as_str().unwrap();
                assert_keeps(&serde_json::from_str(&printed).unwrap(), released, line);
            }
        }
    }
}

#[test]
fn every_released_key_and_column_is_still_written() {
    for release in releases() {
        let desk = desk_with(&release, &["cases"]);
        make_cancelling_too_dear(&desk, &release);
        for command in recorded(&release.join("writes.jsonl")) {
            repeat(&desk, &command);
        }
        for file in files(&release.join("written")).iter().map(|file| format!("written/{file}")) {
            let (released, now) = (names(&release.join(&file)), names(&desk.path(&file)));
            // Every release leaves this key out where a plan changes nothing, which is up to the search.
            let is_promised =
                |name: &&String| !(name.contains("airline") && name.ends_with(".change_cost"));
            let gone: Vec<_> = released.difference(&now).filter(is_promised).collect();
            assert!(gone.is_empty(), "{file} has lost {gone:?}");
        }
    }
}
