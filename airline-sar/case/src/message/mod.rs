//! The `Case` message as the routing library's case, and back.

mod field;

use std::fmt::Arguments;

use tailpact_proto::airline::v1 as wire;
use tailpact_routing::input;
use tailpact_shared_model::{Choice, FaultKind, Faults, PaymentTerms, filled};

pub(crate) use field::Field;
use field::rows;

pub(crate) const DELAY_MODEL: Choice = Choice(&["absorbing", "accumulating"]);
pub(crate) const LATE_READY: Choice = Choice(&["priced", "forbidden"]);

rows! {
    Case {
        settings, aircraft, flights, delays, connections, bans, slots, outages, ends, counters,
        tasks, windows, curfews, transfers, costs, substitutes, ferry_times, replan, actuals,
        closures, balance, check_actuals, airport_zones
    }
    Settings {
        turn_minutes, delay_cost, check, scenario_weights, tolerance_percent, turns, fleets,
        change_cost, end, partial, check_types, margin_percent, retiming, visit_change_cost,
        cancel_cost, ferry, holding, frozen_hours
    }
    HoldingSettings { max_minutes }
    DelayTier { up_to_minutes, per_minute }
    Turn { airport, fleet, minutes }
    EndSettings { time, flying_hours_left, takeoffs_left, days_left }
    FerrySettings { cost, cost_per_hour }
    RetimingSettings {
        earlier_minutes, later_minutes, step_minutes, cost_per_minute, budget_minutes,
        same_every_day, not_before
    }
    Flight {
        flight, origin, destination, departure, arrival, fleet, tail, fixed, cancel_cost, break_cost,
        not_before
    }
    Aircraft {
        tail, fleet, airport, available, flying_minutes, takeoffs, last_check, turn_minutes,
        late_minutes
    }
    FlightDelays { flight, minutes }

    CheckSettings {
        stations, workload_hours, standard_minutes, shortest_minutes, fee, max_flying_hours,
        max_takeoffs, max_days, min_visits
    }
    Fleet {
        name, stations, workload_hours, standard_minutes, shortest_minutes, max_flying_hours,
        max_takeoffs, max_days
    }
    CheckType {
        name, max_flying_hours, max_takeoffs, max_days, fleets, includes, early_cost, end_cost,
        change_cost, from_release;
        work stations, workload_hours, standard_minutes, shortest_minutes, fee, max_team, licences, hangar
    }
    Task {
        tail, task, earliest, due, flying_hours_left, takeoffs_left, raised;
        work stations, workload_hours, standard_minutes, shortest_minutes, fee, max_team, licences, hangar
    }
    Counter { tail, check, flying_minutes, takeoffs, last_check }

    Balance { airport, fleet, aircraft, break_cost }
    Ban { tail, airport, break_cost }
    Closure { airport, start, end }
    Connection { inbound, outbound, break_cost }
    AirportZone { airport, time_zone }
    Curfew { airport, start, end, time_zone }
    End { tail, airport, flying_hours_left, takeoffs_left, days_left, break_cost }
    FerryTime { origin, destination, minutes }
    FlyingCost { tail, fleet, origin, destination, cost_per_hour, cost_per_flight }
    Outage { tail, start, end, airport, break_cost }
    Slot { tail, station, start, end, checks, workload_hours, hangar, break_cost, provider }
    Substitute { fleet, flight, by, cost }
    Transfer { inbound, outbound, minutes }
    Window { flight, airport, earlier_minutes, later_minutes }

    Replan { now, routes, visits, retimed, held, ferries, handover_minutes }
    EarlierRoute { tail, flights }
    EarlierVisit {
        tail, station, after, arrival, due, checks, tasks, start, end, provider, workload_hours
    }
    Actual { flight, departure, arrival, cancelled, diverted_to, tail, estimated }
    CheckActual { tail, arrival, checks, status, start, end, workload_hours }
}

pub(crate) fn read(given: &wire::Case, faults: &mut Faults) -> input::Case {
    let Some(settings) = &given.settings else {
        faults.add(FaultKind::Missing, "settings", "is required");
        return Field::read(given, format_args!(""), faults);
    };
    for (field, text) in
        [("settings.name", &settings.name), ("settings.currency", &settings.currency)]
    {
        if !text.is_empty() {
            faults.name(field, text);
        }
    }
    settings.payments.inspect(|&terms| {
        PaymentTerms::read(terms, "settings.payments", faults);
    });
    DELAY_MODEL.check("settings.delay_model", settings.delay_model, faults);
    if let Some(check) = &settings.check {
        LATE_READY.check("settings.check.late_ready", check.late_ready, faults);
    }
    let mut case: input::Case = Field::read(given, format_args!(""), faults);
    case.settings.accumulate_delay = settings.delay_model() == wire::DelayModel::Accumulating;
    if let Some((check, given)) = case.settings.check.as_mut().zip(settings.check.as_ref()) {
        check.ready_by_departure = given.late_ready() == wire::LateReady::Forbidden;
    }
    case
}

/// `case` was made from `given`, and has its settings but for those that a re-plan changes.
pub(crate) fn write(case: &input::Case, given: &wire::Case) -> wire::Case {
    let settings = given.settings.clone().map(|settings| wire::Settings {
        partial: case.settings.partial,
        retiming: case.settings.retiming.write(),
        holding: case.settings.holding.write(),
        ..settings
    });
    let mut written = wire::Case { settings, ..case.write() };
    for (aircraft, given) in written.aircraft.iter_mut().zip(&given.aircraft) {
        aircraft.counters_given = given.counters_given;
    }
    written
}
