//! Chosen heads and their curves, as rows and in words.

use tailpact_proto::provider::v1 as provider;

use crate::tables::{Cell, Table, licences, text};

const NAMED_SHIFTS: usize = 12;

/// With `tailpact check`'s columns.
pub(crate) fn heads(plan: &provider::Plan) -> Table {
    let shifts = || plan.shifts.iter();
    let row = |shift: &provider::ChosenShift| {
        vec![
            text(&shift.station),
            text(&shift.start),
            Cell::Number(shift.workers.into()),
            licences(&shift.licences),
        ]
    };
    let rosters = Vec::from_iter(
        shifts()
            .map(|shift| if shift.roster > 0 { shift.roster.to_string() } else { String::new() }),
    );
    Table {
        headings: vec!["station", "start", "workers", "licences"],
        rows: shifts().map(row).collect(),
    }
    .with("end", shifts().map(|shift| &*shift.end))
    .with("date", shifts().map(|shift| &*shift.date))
    .with("roster", rosters.iter().map(String::as_str))
    .with("name", shifts().map(|shift| &*shift.name))
    .with("provider", shifts().map(|shift| &*shift.provider))
}

pub(crate) fn curves(plan: &provider::Plan) -> Table {
    let points = || {
        plan.shift_needs.iter().flat_map(|need| need.curve.iter().map(move |point| (need, point)))
    };
    let row = |(need, point): (&provider::ShiftNeed, &provider::CurvePoint)| {
        let staff = if need.licence.is_empty() { "workers" } else { &need.licence };
        let roster = if need.roster > 0 { Cell::Number(need.roster.into()) } else { text("") };
        let figures = [need.rostered.into(), point.heads.into(), point.cost, point.payroll_cost]
            .map(Cell::Number);
        [text(&need.station), roster, text(&need.start), text(staff)]
            .into_iter()
            .chain(figures)
            .collect()
    };
    Table {
        headings: vec![
            "station",
            "roster",
            "shift",
            "staff",
            "rostered",
            "heads",
            "cost",
            "payroll_cost",
        ],
        rows: points().map(row).collect(),
    }
    .with("date", points().map(|(need, _)| &*need.date))
    .with("provider", points().map(|(need, _)| &*need.provider))
}

/// None if no heads were chosen.
pub fn heads_summary(plan: &provider::Plan) -> Option<String> {
    let staffed = Vec::from_iter(plan.shifts.iter().filter(|shift| shift.workers > 0));
    let describe = |shift: &&provider::ChosenShift| {
        let place = [&shift.provider, &shift.station, &shift.date].map(String::as_str).join(" ");
        format!(
            "{} at {} from {}",
            shift.workers,
            Vec::from_iter(place.split_whitespace()).join(" "),
            shift.start
        )
    };
    let (idle, count) = (plan.shifts.len() - staffed.len(), staffed.len());
    let chosen = match count {
        1..=NAMED_SHIFTS if staffed.iter().all(|shift| shift.roster == 0) => {
            Vec::from_iter(staffed.iter().map(describe)).join(", ")
        }
        _ => {
            format!("{} in {count} shifts", staffed.iter().map(|shift| shift.workers).sum::<i32>())
        }
    };
    let others = if idle > 0 { format!(" Shifts with nobody: {idle}.") } else { String::new() };
    (!plan.shifts.is_empty()).then(|| format!("Heads: {chosen}.{others}"))
}
