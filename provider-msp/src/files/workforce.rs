//! The keys of provider.toml on people, findings, customers and rosters.

use tailpact_input_files::Section;
use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{name_key, note_names};
use tailpact_staffing::Problem;

/// A case that has only those.
pub(super) fn settings(file: &mut Section) -> wire::Case {
    wire::Case {
        pauses: file.flag("pauses").unwrap_or_default(),
        resize_teams: file.flag("resize_teams").unwrap_or_default(),
        overtime: file.section("overtime", |table| wire::Overtime {
            hours: table.number("hours"),
            per_hour: table.number("per_hour"),
        }),
        findings: file.sections("findings", "findings", |table| wire::Findings {
            work: table.text("work").unwrap_or_default(),
            overruns: table.sections("overruns", "overruns", |overrun| wire::Overrun {
                percent: overrun.number("percent"),
                chance: overrun.number("chance"),
            }),
        }),
        promises: file.section("promises", |table| wire::Promises {
            ready_minutes: table.number("ready_minutes"),
            late_minutes: table.number("late_minutes"),
        }),
        customers: file.sections("customer", "customers", |table| wire::Customer {
            name: table.text("name").unwrap_or_default(),
            client: table.text("client").unwrap_or_default(),
            late_cost_per_minute: table.number("late_cost_per_minute"),
            price: table.number("price"),
            prices: table.numbers_by_name("prices").into_iter().collect(),
            price_per_hour: table.number("price_per_hour"),
            price_factor: table.number("price_factor"),
        }),
        rostering: file.section("rostering", |table| wire::Rostering {
            rest_hours: table.number("rest_hours"),
            least_hours: table.number("least_hours"),
            most_hours: table.number("most_hours"),
            least_weekly_hours: table.number("least_weekly_hours"),
            most_weekly_hours: table.number("most_weekly_hours"),
            least_days_on: table.integer("least_days_on"),
            most_days_on: table.integer("most_days_on"),
            least_days_off: table.integer("least_days_off"),
            most_weekends: table.integer("most_weekends"),

            weekend_starts: table.text("weekend_starts").unwrap_or_default(),
            short_cost: table.number("short_cost"),
            over_cost: table.number("over_cost"),
            wish_cost: table.number("wish_cost"),
        }),
        ..Default::default()
    }
}

/// Of what staffing makes no use of.
pub(super) fn warn_of_idle_input(case: &wire::Case, problem: &Problem) {
    let rostered = std::collections::HashSet::<_>::from_iter(
        case.roster.iter().map(|row| name_key(&row.name)),
    );
    let idle = case
        .people
        .iter()
        .filter(|person| person.pattern.is_empty() && !rostered.contains(&name_key(&person.name)));
    let counted = problem
        .stations
        .iter()
        .filter(|station| !station.people.is_empty() && station.calendar.counts_heads());
    let mut notes = Vec::new();
    note_names(
        &mut notes,
        &Vec::from_iter(idle.map(|person| person.name.clone())),
        "people with no pattern and no row in roster.csv, who work only once they are rostered",
    );
    note_names(
        &mut notes,
        &Vec::from_iter(counted.map(|station| station.airport.clone())),
        "stations whose teams are made of people, so that only `provider-msp roster` reads their shifts' workers and licences",
    );
    notes.iter().for_each(|note| tracing::warn!("{note}"));
}
