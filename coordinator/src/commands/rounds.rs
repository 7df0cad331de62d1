//! `tailpact rounds`.

use std::{collections::BTreeMap, fs, path::PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use serde_json::{Map, Value};
use tailpact_service_runtime::print;

use super::markdown::{Row, table};

#[derive(Args)]
pub(super) struct Rounds {
    /// rounds.jsonl, or JSON logs of any of the three programs, also as `docker compose logs` prints them
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Follow this aircraft's visits. Logs have them at --log-level debug
    #[arg(long)]
    tail: Option<String>,
}

type Fields = Map<String, Value>;

/// All that the files say of one round.
#[derive(Default)]
struct Round {
    fields: Fields,
    /// By tail and arrival.
    visits: BTreeMap<(String, String), Fields>,
}

const COLUMNS: [(&str, &str); 11] = [
    ("verdict", "verdict"),
    ("stands", "stands"),
    ("accepts", "accepted"),
    ("visits", "visits"),
    ("visits_added", "added"),
    ("visits_dropped", "dropped"),
    ("dues_changed", "dues moved"),
    ("ready_changed", "ready moved"),
    ("rotations_changed", "rotations changed"),
    ("airline_cost", "airline cost"),
    ("provider_cost", "provider cost"),
];

impl Rounds {
    pub(super) fn run(self) -> Result<()> {
        let mut negotiations: BTreeMap<String, BTreeMap<u64, Round>> = BTreeMap::new();
        for path in &self.files {
            let bytes =
                fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
            // PowerShell redirects logs as UTF-16, and says so with a byte-order mark.
            let found = encoding_rs::UTF_8
                .decode(&bytes)
                .0
                .lines()
                .filter_map(|line| note(&mut negotiations, line))
                .count();
            ensure!(
                found > 0,
                "{} has no rounds; logs must be written with --log-format json",
                path.display()
            );
        }
        let tables = negotiations.iter().filter_map(|(id, rounds)| {
            let rows: Vec<Row> = match &self.tail {
                Some(tail) => follow(tail, rounds),
                None => rounds.iter().map(|(number, round)| summary(*number, round)).collect(),
            };
            table(&format!("Negotiation {}", id.escape_debug()), &rows)
        });
        let text = tables.collect::<Vec<_>>().join("\n\n");
        ensure!(
            !text.is_empty(),
            "these files have no visit of {:?}; logs list visits at --log-level debug",
            self.tail.unwrap_or_default()
        );
        Ok(print(&text)?)
    }
}

/// Takes in a line if it is about a round or a visit.
fn note(negotiations: &mut BTreeMap<String, BTreeMap<u64, Round>>, line: &str) -> Option<()> {
    let mut fields: Fields =
        serde_json::from_str(&line[line.find('{')?..=line.rfind('}')?.max(line.find('{')?)])
            .ok()?;
    let kind = fields
        .get("message")
        .map_or(Some("round"), Value::as_str)
        .filter(|kind| ["round", "visit"].contains(kind))?
        .to_owned();
    let (id, number) = (fields.get("negotiation")?.as_str()?, fields.get("round")?.as_u64()?);
    let round = negotiations.entry(id.to_owned()).or_default().entry(number).or_default();
    let visits = match fields.remove("visit_times") {
        Some(listed) => serde_json::from_value(listed).unwrap_or_default(),
        None if kind == "visit" => vec![std::mem::take(&mut fields)],
        None => Vec::new(),
    };
    for visit in visits {
        let word = |key| visit.get(key).and_then(Value::as_str).unwrap_or_default().to_owned();
        round.visits.insert((word("tail"), word("arrival")), visit);
    }
    round.fields.extend(fields);
    Some(())
}

fn cell(fields: &Fields, key: &str) -> Option<String> {
    Some(match fields.get(key)? {
        Value::Null => return None,
        Value::String(text) => text.escape_debug().to_string(),
        Value::Bool(flag) => if *flag { "yes" } else { "no" }.to_owned(),
        Value::Number(cost) if key.ends_with("_cost") => format!("{:.2}", cost.as_f64()?),
        other => other.to_string(),
    })
}

fn summary(number: u64, round: &Round) -> Row {
    // The coordinator's verdict says all that each side's own does.
    let wanted =
        |key: &str| !round.fields.contains_key("verdict") || !["stands", "accepts"].contains(&key);
    let cells =
        COLUMNS.map(|(key, heading)| (heading, cell(&round.fields, key).filter(|_| wanted(key))));
    [("round", Some(number.to_string()))].into_iter().chain(cells).collect()
}

/// No rows if the aircraft has a visit in no round.
fn follow(tail: &str, rounds: &BTreeMap<u64, Round>) -> Vec<Row> {
    let none = Fields::from_iter([("station".to_owned(), "no visit".into())]);
    let (mut rows, mut seen) = (Vec::new(), false);
    for (number, round) in rounds {
        let own: Vec<&Fields> =
            round.visits.iter().filter(|(key, _)| key.0 == tail).map(|(_, visit)| visit).collect();
        seen |= !own.is_empty();
        for visit in if own.is_empty() { vec![&none] } else { own } {
            let mut row = vec![
                ("round", Some(number.to_string())),
                ("verdict", cell(&round.fields, "verdict")),
            ];
            row.extend(
                ["station", "arrival", "due", "ready", "refused"]
                    .map(|key| (key, cell(visit, key))),
            );
            rows.push(row);
        }
    }
    if seen { rows } else { Vec::new() }
}
