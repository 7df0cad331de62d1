//! `tailpact rounds`.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::PathBuf,
};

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
    /// The lines of providers, with the names that they give. Each is about that provider's share alone.
    providers: Vec<(String, Fields)>,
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
            let names = BTreeSet::from_iter(
                rounds.values().flat_map(|round| round.named_costs().into_keys()),
            );
            let headings = Vec::from_iter(
                names.into_iter().map(|name| (format!("{} cost", name.escape_debug()), name)),
            );
            let rows: Vec<Row> = match &self.tail {
                Some(tail) => follow(tail, rounds),
                None => rounds
                    .iter()
                    .map(|(number, round)| summary(*number, round, &headings))
                    .collect(),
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

impl Round {
    /// Of each provider that has a name.
    fn named_costs(&self) -> BTreeMap<String, Option<String>> {
        let logged = self.providers.iter().filter(|(name, _)| !name.is_empty());
        let logged = logged.map(|(name, line)| (name.clone(), cell(line, "provider_cost")));
        let listed =
            self.fields.get("provider_costs").and_then(Value::as_object).into_iter().flatten();
        logged
            .chain(
                listed.map(|(name, cost)| {
                    (name.clone(), cost.as_f64().map(|cost| format!("{cost:.2}")))
                }),
            )
            .collect()
    }

    /// What holds for the whole round if a line says it, and otherwise what each provider says of its share.
    fn cell(&self, key: &str) -> Option<String> {
        let has_own_column = |name: &str| key == "provider_cost" && !name.is_empty();
        let shares = self.providers.iter().filter(|(name, _)| !has_own_column(name));
        let shares = Vec::from_iter(shares.filter_map(|(_, line)| cell(line, key)));
        cell(&self.fields, key).or_else(|| (!shares.is_empty()).then(|| shares.join(" / ")))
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
    if fields.get("party").and_then(Value::as_str) == Some("provider") {
        let name = fields.get("provider").and_then(Value::as_str).unwrap_or_default().to_owned();
        // The same log may be given twice.
        if !round
            .providers
            .iter()
            .any(|(known, line)| *known == name && (!name.is_empty() || *line == fields))
        {
            round.providers.push((name, fields));
        }
    } else {
        round.fields.extend(fields);
    }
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

/// `providers` are the headings and names of those that have a column of their own.
fn summary<'a>(number: u64, round: &Round, providers: &'a [(String, String)]) -> Row<'a> {
    // The coordinator's verdict says all that each side's own does.
    let wanted =
        |key: &str| !round.fields.contains_key("verdict") || !["stands", "accepts"].contains(&key);
    let cells = COLUMNS.map(|(key, heading)| (heading, round.cell(key).filter(|_| wanted(key))));
    let mut costs = round.named_costs();
    let named =
        providers.iter().map(|(heading, name)| (heading.as_str(), costs.remove(name).flatten()));
    [("round", Some(number.to_string()))].into_iter().chain(cells).chain(named).collect()
}

/// No rows if the aircraft has a visit in no round.
fn follow(tail: &str, rounds: &BTreeMap<u64, Round>) -> Vec<Row<'static>> {
    let none = Fields::from_iter([("station".to_owned(), "no visit".into())]);
    let (mut rows, mut seen) = (Vec::new(), false);
    for (number, round) in rounds {
        let of_tail: Vec<&Fields> =
            round.visits.iter().filter(|(key, _)| key.0 == tail).map(|(_, visit)| visit).collect();
        seen |= !of_tail.is_empty();
        for visit in if of_tail.is_empty() { vec![&none] } else { of_tail } {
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
