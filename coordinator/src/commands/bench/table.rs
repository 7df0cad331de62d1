//! The benchmark's results as Markdown tables.

use serde::Deserialize;

use super::Measurement;
use crate::commands::markdown::{Row, table};

#[derive(Default, Deserialize)]
pub(super) struct Reference {
    alone: Option<f64>,
    leader: Option<Costs>,
}

#[derive(Clone, Copy, Deserialize)]
struct Costs {
    airline: f64,
    provider: f64,
}

/// One case's measurements, a seed each.
pub(super) struct Runs {
    pub(super) name: String,
    pub(super) reference: Reference,
    pub(super) alone: Vec<Measurement>,
    pub(super) negotiated: Vec<Measurement>,
}

pub(super) fn tables(all: &[Runs]) -> String {
    let alone: Vec<Row> = all.iter().filter(|runs| !runs.alone.is_empty()).map(alone).collect();
    let negotiated: Vec<Row> =
        all.iter().filter(|runs| !runs.negotiated.is_empty()).map(negotiated).collect();
    let tables = [table("The airline alone", &alone), table("Negotiated", &negotiated)];
    tables.into_iter().flatten().collect::<Vec<_>>().join("\n\n")
}

fn alone(case: &Runs) -> Row<'static> {
    let runs = &case.alone;
    let cost = mean(runs, |run| Some(run.airline_cost));
    let worst = runs.iter().map(|run| run.airline_cost).reduce(f64::max);
    vec![
        ("case", Some(case.name.escape_debug().to_string())),
        ("cost", fixed(cost, 0)),
        ("gap", gap(cost, case.reference.alone)),
        ("worst seed", gap(worst, case.reference.alone)),
        ("seconds", fixed(mean(runs, |run| Some(run.seconds)), 2)),
        ("peak MB", peak(runs)),
        ("holdout minutes", fixed(mean(runs, |run| run.holdout_minutes), 0)),
        ("as assigned now", fixed(mean(runs, |run| run.current_holdout_minutes), 0)),
    ]
}

fn negotiated(case: &Runs) -> Row<'static> {
    let (runs, leader) = (&case.negotiated, case.reference.leader);
    let (airline, provider) =
        (mean(runs, |run| Some(run.airline_cost)), mean(runs, |run| run.provider_cost));
    let seconds = mean(runs, |run| Some(run.seconds));
    let alone_seconds = mean(&case.alone, |run| Some(run.seconds));
    let equilibria = runs.iter().filter(|run| run.status.as_deref() == Some("equilibrium")).count();
    vec![
        ("case", Some(case.name.escape_debug().to_string())),
        ("airline", fixed(airline, 0)),
        ("gap", gap(airline, leader.map(|leader| leader.airline))),
        ("on told-once", gap(airline, mean(runs, |run| run.told_once_airline_cost))),
        ("on non-joint", gap(airline, mean(runs, |run| run.non_joint_airline_cost))),
        ("provider", fixed(provider, 0)),
        ("gap", gap(provider, leader.map(|leader| leader.provider))),
        ("on told-once", gap(provider, mean(runs, |run| run.told_once_provider_cost))),
        ("on non-joint", gap(provider, mean(runs, |run| run.non_joint_provider_cost))),
        ("equilibria", Some(format!("{equilibria}/{}", runs.len()))),
        ("rounds", fixed(mean(runs, |run| run.rounds.map(f64::from)), 1)),
        (
            "fresh solve expects",
            mean(runs, |run| run.challenge_percent).map(|percent| format!("{percent:+.2}%")),
        ),
        (
            "and gets",
            mean(runs, |run| run.answered_challenge_percent)
                .map(|percent| format!("{percent:+.2}%")),
        ),
        ("seconds", fixed(seconds, 2)),
        ("times alone", fixed(seconds.zip(alone_seconds).map(|(both, alone)| both / alone), 1)),
        ("peak MB", peak(runs)),
        ("holdout minutes", fixed(mean(runs, |run| run.holdout_minutes), 0)),
    ]
}

fn mean(runs: &[Measurement], figure: impl Fn(&Measurement) -> Option<f64>) -> Option<f64> {
    let sum: Option<f64> = runs.iter().map(figure).sum();
    sum.filter(|_| !runs.is_empty()).map(|sum| sum / runs.len() as f64)
}

fn peak(runs: &[Measurement]) -> Option<String> {
    fixed(runs.iter().filter_map(|run| run.peak_megabytes).reduce(f64::max), 0)
}

fn fixed(figure: Option<f64>, decimals: usize) -> Option<String> {
    figure.map(|figure| format!("{figure:.decimals$}"))
}

fn gap(cost: Option<f64>, reference: Option<f64>) -> Option<String> {
    let reference = reference.filter(|&reference| reference > 0.0)?;
    Some(format!("{:+.2}%", (cost? / reference - 1.0) * 100.0))
}
