//! What a re-plan changes and which levers a plan pulls, as rows and in a few words.

use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};

use crate::{
    recovery::holds,
    tables::{Cell, Table, text, time},
};

fn restaffed(staffing: Option<&provider::Plan>) -> impl Iterator<Item = &provider::StaffedVisit> {
    staffing.into_iter().flat_map(|plan| &plan.visits).filter(|visit| visit.earlier_team.is_some())
}

/// A line for each, where there is anything to say.
pub fn change_summary(routing: &airline::Plan, staffing: Option<&provider::Plan>) -> Vec<String> {
    let legs = || routing.routes.iter().flat_map(|route| &route.legs).filter(|leg| !leg.past);
    let changed = |kind: &str| {
        routing.changes.iter().filter(|change| change.kind == kind && !change.only_retimed).count()
    };
    let mut lines = Vec::from_iter(routing.replan.as_ref().map(|_| {
        let called_off = routing.changes.iter().filter(|change| change.kind == "flight" && change.to_time.is_none()).count();
        let flights = legs().filter(|leg| !leg.ferry).count() + routing.open_flights.len() + called_off;
        let work = staffing.map_or_else(String::new, |_| format!("; visits with another team or start: {}", restaffed(staffing).count()));
        format!("Changed against the earlier plan: {} of the {flights} flights to come; visits moved, added or dropped: {}{work}.", changed("flight"), changed("visit"))
    }));
    let levers = [
        ("Flights held", holds(routing).filter(|_| routing.left_alone.is_none()).count()),
        ("Ferry flights", legs().filter(|leg| leg.ferry).count()),
        ("Flights on another fleet", legs().filter(|leg| !leg.stated_fleet.is_empty()).count()),
        (
            "Rules broken at their price",
            routing.broken.iter().filter(|broken| !broken.commitment).count(),
        ),
    ];
    lines.extend(
        levers
            .iter()
            .filter(|&&(_, count)| count > 0)
            .map(|(words, count)| format!("{words}: {count}.")),
    );
    lines
}

pub(crate) fn changes(routing: Option<&airline::Plan>, staffing: Option<&provider::Plan>) -> Table {
    let if_any = |given: Option<_>| given.map_or_else(|| text(""), |_| time(given));
    let listed = || routing.into_iter().flat_map(|plan| &plan.changes);
    let moved = listed().map(|change| {
        let names = [
            &change.kind,
            &change.flight,
            &change.from_tail,
            &change.to_tail,
            &change.from_airport,
            &change.to_airport,
        ]
        .map(|name| text(name));
        names
            .into_iter()
            .chain([change.from_time, change.to_time].map(if_any))
            .chain(["", ""].map(text))
            .collect()
    });
    let work = restaffed(staffing).map(|visit| {
        let names =
            ["work", "", &visit.tail, &visit.tail, &visit.station, &visit.station].map(text);
        let teams = [visit.earlier_team(), visit.team].map(|team| Cell::Number(team.into()));
        names
            .into_iter()
            .chain([visit.earlier_start, visit.start].map(if_any))
            .chain(teams)
            .collect()
    });
    let of_work = || {
        restaffed(staffing).map(|visit| {
            visit
                .work
                .iter()
                .flat_map(|work| work.checks.iter().chain(&work.tasks))
                .cloned()
                .collect::<Vec<_>>()
                .join("; ")
        })
    };
    let checks = |side: fn(&airline::Change) -> &Vec<String>| {
        Vec::from_iter(listed().map(|change| side(change).join("; ")).chain(of_work()))
    };
    let [from_checks, to_checks] =
        [checks(|change| &change.from_checks), checks(|change| &change.to_checks)];
    let has_checks = from_checks.iter().chain(&to_checks).any(|names| !names.is_empty());
    let headings =
        "kind flight from_tail to_tail from_airport to_airport from_time to_time from_team to_team";
    let mut table =
        Table { headings: headings.split(' ').collect(), rows: moved.chain(work).collect() }
            .with("from_provider", listed().map(|change| &*change.from_provider))
            .with("to_provider", listed().map(|change| &*change.to_provider));
    if has_checks {
        table.headings.extend(["from_checks", "to_checks"]);
        for ((row, from), to) in table.rows.iter_mut().zip(from_checks).zip(to_checks) {
            row.extend([from, to].map(Cell::Text));
        }
    }
    table
}

pub(crate) fn broken(routing: &airline::Plan) -> Table {
    let row = |broken: &airline::BrokenRule| {
        vec![
            text(&broken.rule),
            text(&broken.tail),
            text(&broken.description),
            Cell::Number(broken.cost),
        ]
    };
    Table {
        headings: vec!["rule", "tail", "should", "cost"],
        rows: routing.broken.iter().map(row).collect(),
    }
    .with(
        "commitment",
        routing.broken.iter().map(|broken| if broken.commitment { "true" } else { "" }),
    )
}
