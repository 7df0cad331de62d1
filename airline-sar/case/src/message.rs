//! The `Case` message, as the routing library's case.

use tailpact_proto::airline::v1 as wire;
use tailpact_routing::{Problem, case};
use tailpact_shared_model::{Choice, Faults, Minute, filled};

pub(crate) const DELAY_MODEL: Choice = Choice(&["absorbing", "accumulating"]);
pub(crate) const LATE_READY: Choice = Choice(&["priced", "forbidden"]);

/// The problem that a message states, or all that is wrong with it. `replan` is that of a case which holds
/// only what is left of an earlier plan, with the ferries that it had still to fly.
pub(crate) fn problem(
    given: &wire::Case,
    replan: Option<(&wire::Replan, &[wire::Flight])>,
) -> Result<Problem, Faults> {
    let mut faults = Faults::default();
    let mut case = case(given, &mut faults);
    case.replan = replan.map(|(replan, ferries)| case::Replan {
        ferries: each(ferries, |_, ferry| {
            filled!(case::Flight {
                flight: &ferry.flight,
                tail: &ferry.tail,
                origin: &ferry.origin,
                destination: &ferry.destination,
                departure: minute(ferry.departure)
            })
        }),
        now: minute(replan.now),
        visits: each(&replan.visits, |_, own| case::EarlierVisit {
            tail: &own.tail,
            after: &own.after,
            arrival: minute(own.arrival).unwrap_or_default(),
            due: minute(own.due).unwrap_or_default(),
            end: minute(own.start.and(own.end.or(own.due))),
        }),
    });
    faults.and(Problem::new(&case))
}

/// A time that has been found valid.
pub(crate) fn minute(time: Option<prost_types::Timestamp>) -> Option<Minute> {
    time?.try_into().ok()
}

fn each<'a, W, T>(rows: &'a [W], mut read: impl FnMut(usize, &'a W) -> T) -> Vec<T> {
    rows.iter().enumerate().map(|(row, own)| read(row, own)).collect()
}

fn names(given: &[String]) -> Vec<&str> {
    given.iter().map(String::as_str).collect()
}

/// Check types and tasks state their work in the same fields.
macro_rules! work {
    ($own:ident) => {
        filled!(case::Work {
            stations: names(&$own.stations),
            workload_hours: $own.workload_hours,
            standard_minutes: $own.standard_minutes,
            shortest_minutes: $own.shortest_minutes,
            fee: $own.fee,
            max_team: $own.max_team,
            licences: $own.licences.clone(),
            hangar: $own.hangar,
        })
    };
}

fn case<'a>(given: &'a wire::Case, faults: &mut Faults) -> case::Case<'a> {
    let mut case = case::Case::default();
    case.settings = given.settings.as_ref().map(|given| settings(given, faults));
    case.aircraft = each(&given.aircraft, |row, own| {
        filled!(case::Aircraft {
            tail: &own.tail,
            fleet: &own.fleet,
            airport: &own.airport,
            turn_minutes: own.turn_minutes,
            late_minutes: &own.late_minutes,
            flying_minutes: own.flying_minutes,
            takeoffs: own.takeoffs,
            available: faults
                .time_if_given(format_args!("aircraft[{row}].available"), own.available),
            last_check: faults
                .time_if_given(format_args!("aircraft[{row}].last_check"), own.last_check),
        })
    });
    case.flights = each(&given.flights, |row, own| {
        filled!(case::Flight {
            flight: &own.flight,
            origin: &own.origin,
            destination: &own.destination,
            fleet: &own.fleet,
            tail: &own.tail,
            fixed: own.fixed,
            cancel_cost: own.cancel_cost,
            break_cost: own.break_cost,
            departure: faults
                .time_if_given(format_args!("flights[{row}].departure"), own.departure),
            arrival: faults.time_if_given(format_args!("flights[{row}].arrival"), own.arrival),
        })
    });
    case.delays = each(&given.delays, |_, own| {
        filled!(case::FlightDelays { flight: &own.flight, minutes: &own.minutes })
    });
    case.connections = each(&given.connections, |_, own| {
        filled!(case::Connection {
            break_cost: own.break_cost,
            inbound: &own.inbound,
            outbound: &own.outbound
        })
    });
    case.bans = each(&given.bans, |_, own| {
        filled!(case::Ban { tail: &own.tail, airport: &own.airport, break_cost: own.break_cost })
    });
    case.slots = each(&given.slots, |row, own| {
        filled!(case::Slot {
            break_cost: own.break_cost,
            checks: names(&own.checks),
            workload_hours: own.workload_hours,
            hangar: own.hangar,
            tail: &own.tail,
            station: &own.station,
            start: faults.time_if_given(format_args!("slots[{row}].start"), own.start),
            end: faults.time_if_given(format_args!("slots[{row}].end"), own.end),
        })
    });
    case.outages = each(&given.outages, |row, own| {
        filled!(case::Outage {
            break_cost: own.break_cost,
            tail: &own.tail,
            airport: &own.airport,
            start: faults.time_if_given(format_args!("outages[{row}].start"), own.start),
            end: faults.time_if_given(format_args!("outages[{row}].end"), own.end),
        })
    });
    case.ends = each(&given.ends, |_, own| {
        filled!(case::End {
            break_cost: own.break_cost,
            tail: &own.tail,
            airport: &own.airport,
            flying_hours_left: own.flying_hours_left,
            takeoffs_left: own.takeoffs_left,
            days_left: own.days_left,
        })
    });
    case.counters = each(&given.counters, |row, own| {
        filled!(case::Counter {
            tail: &own.tail,
            check: &own.check,
            flying_minutes: own.flying_minutes,
            takeoffs: own.takeoffs,
            last_check: faults
                .time_if_given(format_args!("counters[{row}].last_check"), own.last_check),
        })
    });
    case.tasks = each(&given.tasks, |row, own| {
        filled!(case::Task {
            tail: &own.tail,
            task: &own.task,
            work: work!(own),
            earliest: faults.time_if_given(format_args!("tasks[{row}].earliest"), own.earliest),
            due: faults.time_if_given(format_args!("tasks[{row}].due"), own.due),
            flying_hours_left: own.flying_hours_left,
            takeoffs_left: own.takeoffs_left,
        })
    });
    case.windows = each(&given.windows, |_, own| {
        filled!(case::Window {
            flight: &own.flight,
            airport: &own.airport,
            earlier_minutes: own.earlier_minutes,
            later_minutes: own.later_minutes
        })
    });
    case.curfews = each(&given.curfews, |_, own| {
        filled!(case::Curfew {
            airport: &own.airport,
            start: &own.start,
            end: &own.end,
            time_zone: &own.time_zone
        })
    });
    case.transfers = each(&given.transfers, |_, own| {
        filled!(case::Transfer {
            inbound: &own.inbound,
            outbound: &own.outbound,
            minutes: own.minutes
        })
    });
    case.costs = each(&given.costs, |_, own| case::FlyingCost {
        tail: &own.tail,
        fleet: &own.fleet,
        origin: &own.origin,
        destination: &own.destination,
        cost_per_hour: own.cost_per_hour,
        cost_per_flight: own.cost_per_flight,
    });
    case.substitutes = each(&given.substitutes, |_, own| case::Substitute {
        fleet: &own.fleet,
        flight: &own.flight,
        by: &own.by,
        cost: own.cost,
    });
    case.ferry_times = each(&given.ferry_times, |_, own| case::FerryTime {
        origin: &own.origin,
        destination: &own.destination,
        minutes: own.minutes,
    });
    case
}

fn settings<'a>(given: &'a wire::Settings, faults: &mut Faults) -> case::Settings<'a> {
    for (field, text) in [("settings.name", &given.name), ("settings.currency", &given.currency)] {
        if !text.is_empty() {
            faults.name(field, text);
        }
    }
    DELAY_MODEL.check("settings.delay_model", given.delay_model, faults);
    let mut case = filled!(case::Settings {
        turn_minutes: given.turn_minutes,
        scenario_weights: &given.scenario_weights,
        tolerance_percent: given.tolerance_percent,
        accumulate_delay: given.delay_model() == wire::DelayModel::Accumulating,
        change_cost: given.change_cost,
        visit_change_cost: given.visit_change_cost,
        cancel_cost: given.cancel_cost,
        ferry: given.ferry.map(|own| [own.cost, own.cost_per_hour]),
        partial: given.partial,
        margin_percent: given.margin_percent,
    });
    case.check = given.check.as_ref().map(|own| {
        LATE_READY.check("settings.check.late_ready", own.late_ready, faults);
        filled!(case::CheckSettings {
            stations: names(&own.stations),
            workload_hours: own.workload_hours,
            standard_minutes: own.standard_minutes,
            shortest_minutes: own.shortest_minutes,
            max_flying_hours: own.max_flying_hours,
            max_takeoffs: own.max_takeoffs,
            max_days: own.max_days,
            fee: own.fee,
            min_visits: own.min_visits,
            ready_by_departure: own.late_ready() == wire::LateReady::Forbidden,
        })
    });
    case.end = given.end.map_or(case.end, |own| {
        filled!(case::EndSettings {
            time: faults.time_if_given("settings.end.time", own.time),
            flying_hours_left: own.flying_hours_left,
            takeoffs_left: own.takeoffs_left,
            days_left: own.days_left,
        })
    });
    case.retiming = given.retiming.map(|own| {
        filled!(case::RetimingSettings {
            earlier_minutes: own.earlier_minutes,
            later_minutes: own.later_minutes,
            step_minutes: own.step_minutes,
            cost_per_minute: own.cost_per_minute,
            budget_minutes: own.budget_minutes,
            same_every_day: own.same_every_day,
            not_before: faults.time_if_given("settings.retiming.not_before", own.not_before),
        })
    });
    case.delay_cost = each(&given.delay_cost, |_, own| {
        filled!(case::DelayTier { up_to_minutes: own.up_to_minutes, per_minute: own.per_minute })
    });
    case.turns = each(&given.turns, |_, own| {
        filled!(case::Turn { airport: &own.airport, fleet: &own.fleet, minutes: own.minutes })
    });
    case.check_types = each(&given.check_types, |_, own| {
        filled!(case::CheckType {
            name: &own.name,
            work: work!(own),
            max_flying_hours: own.max_flying_hours,
            max_takeoffs: own.max_takeoffs,
            max_days: own.max_days,
            fleets: names(&own.fleets),
            includes: names(&own.includes),
            early_cost: own.early_cost,
            end_cost: own.end_cost,
        })
    });
    case.fleets = each(&given.fleets, |_, own| {
        filled!(case::Fleet {
            name: &own.name,
            stations: names(&own.stations),
            workload_hours: own.workload_hours,
            standard_minutes: own.standard_minutes,
            shortest_minutes: own.shortest_minutes,
            max_flying_hours: own.max_flying_hours,
            max_takeoffs: own.max_takeoffs,
            max_days: own.max_days,
        })
    });
    case
}
