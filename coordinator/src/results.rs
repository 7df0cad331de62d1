//! What a negotiation leaves behind: agreement.json, rounds.jsonl, and a line on how it ended.

use std::{collections::BTreeMap, io, path::Path};

use serde::Serialize;
use tailpact_input_files::{Output, PaymentRecord, VisitsFile};
use tailpact_proto::{
    coordinator::v1::Round,
    exchange::v1::{Conclusion, Outcome},
};
use tailpact_report::overload_warning;
use tailpact_service_runtime::print;
use tailpact_shared_model::{Minute, Reply, Visit};

use crate::negotiation::{Ending, Settled, status_name, verdict_name};

pub(crate) const AGREEMENT: &str = "agreement.json";
pub(crate) const ROUNDS: &str = "rounds.jsonl";

#[derive(Serialize)]
struct RoundLine<'a> {
    negotiation: &'a str,
    round: u32,
    verdict: &'a str,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    declined_by: &'a [String],
    visits: u32,
    visits_added: u32,
    visits_dropped: u32,
    dues_changed: u32,
    ready_changed: u32,
    refused: usize,
    airline_changed: bool,
    provider_changed: bool,
    exchanges: u32,
    elapsed_seconds: f64,
    #[serde(flatten)]
    costs: Option<&'a RoundCosts>,
    visit_times: &'a [VisitTimes],
}

/// Only whoever owns every company knows them all. Each is absent after a refusal.
#[derive(Serialize)]
pub(crate) struct RoundCosts {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) airline_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) provider_cost: Option<f64>,
    /// Each one's own, where providers have names.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) provider_costs: BTreeMap<String, f64>,
}

#[derive(Serialize)]
struct VisitTimes {
    tail: String,
    station: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    provider: String,
    arrival: Minute,
    due: Minute,
    /// The mean over the scenarios; null if it was refused.
    ready: Option<Minute>,
}

/// A round, and where it had each visit.
pub(crate) struct Played {
    pub(crate) round: Round,
    visit_times: Vec<VisitTimes>,
}

impl Played {
    pub(crate) fn new(round: Round, Settled { proposal, answer, .. }: &Settled) -> Self {
        let times = |(at, (visit, reply)): (usize, (&Visit, &Reply))| VisitTimes {
            provider: proposal.provider(at).to_owned(),
            tail: visit.tail.clone(),
            station: visit.station.clone(),
            arrival: visit.arrival,
            due: visit.due,
            ready: match reply {
                Reply::Ready(minutes) => Some(proposal.scenarios.mean_time(visit.arrival, minutes)),
                Reply::Refused(_) => None,
            },
        };
        Self {
            round,
            visit_times: proposal.visits.iter().zip(&answer.0).enumerate().map(times).collect(),
        }
    }
}

pub(crate) fn add_rounds(
    output: &mut Output,
    folder: &Path,
    negotiation: &str,
    rounds: &[Played],
    costs: &[RoundCosts],
) -> io::Result<()> {
    let mut text = Vec::new();
    for (index, Played { round, visit_times }) in rounds.iter().enumerate() {
        let line = RoundLine {
            negotiation,
            round: round.round,
            verdict: verdict_name(round.verdict()),
            declined_by: &round.declined_by,
            visits: round.visits,
            visits_added: round.visits_added,
            visits_dropped: round.visits_dropped,
            dues_changed: round.dues_changed,
            ready_changed: round.ready_changed,
            refused: round.refusals.len(),
            airline_changed: round.airline_changed,
            provider_changed: round.provider_changed,
            exchanges: round.exchanges,
            elapsed_seconds: round.elapsed_seconds,
            costs: costs.get(index),
            visit_times,
        };
        serde_json::to_writer(&mut text, &line)?;
        text.push(b'\n');
    }
    output.add(&folder.join(ROUNDS), &text)
}

pub(crate) fn add_agreement(output: &mut Output, folder: &Path, ending: &Ending) -> io::Result<()> {
    let Some(agreed) = &ending.agreed else {
        return Err(io::Error::other("stopped before any proposal was answered"));
    };
    let mut file = VisitsFile::of_order(&agreed.proposal, Some(&agreed.answer));
    file.status = Some(status_name(ending.conclusion.outcome()).to_owned());
    (file.rounds, file.payments) = (Some(ending.conclusion.rounds), payments(ending));
    output.add_json(&folder.join(AGREEMENT), &file)
}

pub(crate) fn payments(ending: &Ending) -> Vec<PaymentRecord> {
    let all = ending.agreed.iter().flat_map(|agreed| &agreed.payments);
    all.map(|payment| PaymentRecord::new(payment, ending.conclusion.agreed_round)).collect()
}

pub(crate) fn print_payments(ending: &Ending) -> io::Result<()> {
    payments(ending).iter().try_for_each(|payment| print(&payment.to_string()))
}

pub(crate) fn warn_of_overloads(ending: &Ending) -> io::Result<()> {
    let overloads = ending.agreed.iter().map(|agreed| agreed.answer.overloads(&agreed.proposal));
    overloads
        .filter_map(|overloads| overload_warning(&overloads))
        .try_for_each(|warning| print(&warning))
}

/// Where providers have names.
pub(crate) fn print_shares(ending: &Ending) -> io::Result<()> {
    let mut counts = BTreeMap::<&str, usize>::new();
    for name in ending.agreed.iter().flat_map(|agreed| &agreed.proposal.providers) {
        *counts.entry(name).or_default() += 1;
    }
    let shares = Vec::from_iter(counts.iter().map(|(name, count)| format!("{name} {count}")));
    if shares.is_empty() {
        Ok(())
    } else {
        print(&format!("Visits by provider: {}.", shares.join(", ")))
    }
}

pub(crate) fn how_it_ended(conclusion: Conclusion) -> String {
    let rounds = match conclusion.rounds {
        1 => "1 round".to_owned(),
        count => format!("{count} rounds"),
    };
    let cause = match conclusion.outcome() {
        Outcome::Equilibrium => return format!("Ended in equilibrium after {rounds}."),
        Outcome::RoundLimit => "Stopped at the round limit",
        Outcome::TimeLimit => "Stopped at the time limit",
        Outcome::Cancelled | Outcome::Unspecified => "Cancelled",
    };
    let agreed = conclusion.agreed_round;
    let advice = if conclusion.outcome() == Outcome::TimeLimit {
        "\nMore time would help: give a longer --time-limit, or none."
    } else {
        ""
    };
    format!(
        "{cause} after {rounds}. The plans of round {agreed} stand; they are not an \
         equilibrium.{advice}"
    )
}
