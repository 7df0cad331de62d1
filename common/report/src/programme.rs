//! A programme as rows: what falls due next, what the next plan starts from, and what each shift needs.

use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::{Minute, two_decimals};

use crate::tables::{Cell, Table, flag, licences, names, text, time};

fn number(value: Option<impl Into<f64>>) -> Cell {
    value.map_or(text(""), |value| Cell::Number(value.into()))
}

fn any_time(given: Option<impl TryInto<Minute>>) -> Cell {
    if given.is_some() { time(given) } else { text("") }
}

pub(crate) fn due(plan: &airline::Plan) -> Table {
    let row = |tail: &str, due: &airline::Due| {
        let hours = due.flying_minutes_left.map(|minutes| two_decimals(f64::from(minutes) / 60.0));
        let used = (!due.task).then(|| (100.0 * due.used_share).round());
        vec![
            text(tail),
            text(&due.name),
            text(if due.task { "task" } else { "check" }),
            any_time(due.time),
            number(hours),
            number(due.takeoffs_left),
            number(used),
        ]
    };
    Table {
        headings: vec![
            "tail",
            "name",
            "kind",
            "due",
            "flying_hours_left",
            "takeoffs_left",
            "used_percent",
        ],
        rows: plan
            .routes
            .iter()
            .flat_map(|route| route.due.iter().map(|due| row(&route.tail, due)))
            .collect(),
    }
}

pub(crate) fn next_counters(plan: &airline::Plan) -> Table {
    let row = |counter: &airline::Counter| {
        vec![
            text(&counter.tail),
            text(&counter.check),
            number(counter.flying_minutes),
            number(counter.takeoffs),
            any_time(counter.last_check),
        ]
    };
    Table {
        headings: vec!["tail", "check", "flying_minutes", "takeoffs", "last_check"],
        rows: plan.next_counters.iter().map(row).collect(),
    }
}

pub(crate) fn next_tasks(plan: &airline::Plan) -> Table {
    let row = |task: &airline::Task| {
        vec![
            text(&task.tail),
            text(&task.task),
            names(&task.stations),
            number(task.workload_hours),
            number(task.standard_minutes),
            number(task.shortest_minutes),
            number(task.fee),
            number(task.max_team),
            licences(&task.licences),
            flag(task.hangar),
            any_time(task.earliest),
            any_time(task.due),
            number(task.flying_hours_left),
            number(task.takeoffs_left),
        ]
    };
    let headings = "tail task stations workload_hours standard_minutes shortest_minutes fee \
                    max_team licences hangar earliest due flying_hours_left takeoffs_left";
    Table {
        headings: headings.split(' ').collect(),
        rows: plan.next_tasks.iter().map(row).collect(),
    }
}

pub(crate) fn shifts(plan: &provider::Plan) -> Table {
    let count =
        if plan.shift_needs.iter().any(|need| need.one_more_saves.is_some()) { 8 } else { 6 };
    let row = |need: &provider::ShiftNeed| {
        let what = if need.licence.is_empty() { "workers" } else { &need.licence };
        let cells = [
            text(&need.station),
            number((need.roster > 0).then_some(need.roster)),
            text(&need.start),
            text(what),
            number(Some(need.rostered)),
            number(Some(need.needed)),
            number(need.one_more_saves),
            number(need.one_fewer_costs),
        ];
        cells[..count].to_vec()
    };
    Table {
        headings: [
            "station",
            "roster",
            "shift",
            "staff",
            "rostered",
            "needed",
            "one_more_saves",
            "one_fewer_costs",
        ][..count]
            .to_vec(),
        rows: plan.shift_needs.iter().map(row).collect(),
    }
    .with("date", plan.shift_needs.iter().map(|need| &*need.date))
    .with("provider", plan.shift_needs.iter().map(|need| &*need.provider))
}
