//! Written by released/make_api.py.

use std::{
    collections::BTreeMap, fmt::Debug, fmt::Display, panic::RefUnwindSafe, panic::UnwindSafe,
};
use tailpact_routing::{
    Activity, Breaches, Figures, NoPlan, Plan, Problem, Reason, Rotations, case::Aircraft,
    case::Ban, case::Case, case::CheckSettings, case::CheckType, case::Connection, case::Counter,
    case::Curfew, case::DelayTier, case::End, case::EndSettings, case::Fleet, case::Flight,
    case::FlightDelays, case::Outage, case::RetimingSettings, case::Settings, case::Slot,
    case::Task, case::Transfer, case::Turn, case::Window, case::Work,
};
use tailpact_shared_model::{Faults, Minute, Money};
use tailpact_solver_options::{Budget, Options};

fn activity_shape<F>(it: Activity<F>) {
    match it {
        Activity::Flight(field0) => {
            let _: F = field0;
        }
        Activity::Check => {}
        Activity::Work(field0) => {
            let _: F = field0;
        }
        _ => {}
    }
}

fn no_plan_shape(it: NoPlan) {
    let NoPlan { reason, causes, .. } = it;
    let _: Reason = reason;
    let _: Vec<String> = causes;
}

fn reason_shape(it: Reason) {
    match it {
        Reason::Impossible => {}
        Reason::NotFound => {}
        Reason::Unsupported => {}
        _ => {}
    }
}

fn breaches_shape(it: Breaches) {
    let Breaches { 0: field0, .. } = it;
    let _: Vec<String> = field0;
}

fn plan_shape(it: Plan) {
    let Plan { rotations, open_flights, retimed, figures, .. } = it;
    let _: Rotations = rotations;
    let _: Vec<String> = open_flights;
    let _: BTreeMap<String, i32> = retimed;
    let _: Figures = figures;
}

const _: fn(&Problem, Options, &Budget) -> Result<Plan, NoPlan> = Problem::solve;
const _: fn(&Problem, &Rotations, &BTreeMap<String, i32>) -> Result<Plan, Breaches> =
    Problem::price_retimed;
const _: fn(&Problem, &Rotations) -> Result<Plan, Breaches> = Problem::price;
const _: fn(&Problem, &Plan, &Budget) -> Result<Money, Breaches> = Problem::lower_bound;
const _: fn(&Case<'_>) -> Result<Problem, Faults> = Problem::new;

fn figures_shape(it: Figures) {
    let Figures {
        delay_cost,
        check_cost,
        change_cost,
        interval_cost,
        retiming_cost,
        propagated_minutes,
        visits,
        ..
    } = it;
    let _: Money = delay_cost;
    let _: Money = check_cost;
    let _: Money = change_cost;
    let _: Money = interval_cost;
    let _: Money = retiming_cost;
    let _: f64 = propagated_minutes;
    let _: usize = visits;
}

const _: fn(&Figures) -> Money = Figures::cost;

fn case_shape<'a>(it: Case<'a>) {
    let Case {
        settings,
        flights,
        aircraft,
        delays,
        connections,
        bans,
        slots,
        outages,
        ends,
        counters,
        tasks,
        windows,
        curfews,
        transfers,
        ..
    } = it;
    let _: Option<Settings<'a>> = settings;
    let _: Vec<Flight<'a>> = flights;
    let _: Vec<Aircraft<'a>> = aircraft;
    let _: Vec<FlightDelays<'a>> = delays;
    let _: Vec<Connection<'a>> = connections;
    let _: Vec<Ban<'a>> = bans;
    let _: Vec<Slot<'a>> = slots;
    let _: Vec<Outage<'a>> = outages;
    let _: Vec<End<'a>> = ends;
    let _: Vec<Counter<'a>> = counters;
    let _: Vec<Task<'a>> = tasks;
    let _: Vec<Window<'a>> = windows;
    let _: Vec<Curfew<'a>> = curfews;
    let _: Vec<Transfer<'a>> = transfers;
}

fn settings_shape<'a>(it: Settings<'a>) {
    let Settings {
        turn_minutes,
        delay_cost,
        check,
        scenario_weights,
        tolerance_percent,
        accumulate_delay,
        turns,
        fleets,
        change_cost,
        end,
        partial,
        check_types,
        margin_percent,
        retiming,
        ..
    } = it;
    let _: Option<i32> = turn_minutes;
    let _: Vec<DelayTier> = delay_cost;
    let _: Option<CheckSettings<'a>> = check;
    let _: &'a [f64] = scenario_weights;
    let _: Option<f64> = tolerance_percent;
    let _: bool = accumulate_delay;
    let _: Vec<Turn<'a>> = turns;
    let _: Vec<Fleet<'a>> = fleets;
    let _: Option<f64> = change_cost;
    let _: EndSettings = end;
    let _: bool = partial;
    let _: Vec<CheckType<'a>> = check_types;
    let _: Option<f64> = margin_percent;
    let _: Option<RetimingSettings> = retiming;
}

fn retiming_settings_shape(it: RetimingSettings) {
    let RetimingSettings {
        earlier_minutes,
        later_minutes,
        step_minutes,
        cost_per_minute,
        budget_minutes,
        same_every_day,
        not_before,
        ..
    } = it;
    let _: Option<i32> = earlier_minutes;
    let _: Option<i32> = later_minutes;
    let _: Option<i32> = step_minutes;
    let _: Option<f64> = cost_per_minute;
    let _: Option<i32> = budget_minutes;
    let _: bool = same_every_day;
    let _: Option<Minute> = not_before;
}

fn window_shape<'a>(it: Window<'a>) {
    let Window { flight, airport, earlier_minutes, later_minutes, .. } = it;
    let _: &'a str = flight;
    let _: &'a str = airport;
    let _: Option<i32> = earlier_minutes;
    let _: Option<i32> = later_minutes;
}

fn curfew_shape<'a>(it: Curfew<'a>) {
    let Curfew { airport, start, end, time_zone, .. } = it;
    let _: &'a str = airport;
    let _: &'a str = start;
    let _: &'a str = end;
    let _: &'a str = time_zone;
}

fn transfer_shape<'a>(it: Transfer<'a>) {
    let Transfer { inbound, outbound, minutes, .. } = it;
    let _: &'a str = inbound;
    let _: &'a str = outbound;
    let _: Option<i32> = minutes;
}

fn delay_tier_shape(it: DelayTier) {
    let DelayTier { up_to_minutes, per_minute, .. } = it;
    let _: Option<i32> = up_to_minutes;
    let _: Option<f64> = per_minute;
}

fn check_settings_shape<'a>(it: CheckSettings<'a>) {
    let CheckSettings {
        stations,
        workload_hours,
        standard_minutes,
        shortest_minutes,
        fee,
        max_flying_hours,
        max_takeoffs,
        max_days,
        min_visits,
        ready_by_departure,
        ..
    } = it;
    let _: Vec<&'a str> = stations;
    let _: Option<f64> = workload_hours;
    let _: Option<i32> = standard_minutes;
    let _: Option<i32> = shortest_minutes;
    let _: Option<f64> = fee;
    let _: Option<f64> = max_flying_hours;
    let _: Option<i32> = max_takeoffs;
    let _: Option<f64> = max_days;
    let _: i32 = min_visits;
    let _: bool = ready_by_departure;
}

fn work_shape<'a>(it: Work<'a>) {
    let Work {
        stations,
        workload_hours,
        standard_minutes,
        shortest_minutes,
        fee,
        max_team,
        licences,
        hangar,
        ..
    } = it;
    let _: Vec<&'a str> = stations;
    let _: Option<f64> = workload_hours;
    let _: Option<i32> = standard_minutes;
    let _: Option<i32> = shortest_minutes;
    let _: Option<f64> = fee;
    let _: Option<i32> = max_team;
    let _: BTreeMap<String, i32> = licences;
    let _: bool = hangar;
}

fn check_type_shape<'a>(it: CheckType<'a>) {
    let CheckType {
        name,
        work,
        max_flying_hours,
        max_takeoffs,
        max_days,
        fleets,
        includes,
        early_cost,
        end_cost,
        ..
    } = it;
    let _: &'a str = name;
    let _: Work<'a> = work;
    let _: Option<f64> = max_flying_hours;
    let _: Option<i32> = max_takeoffs;
    let _: Option<f64> = max_days;
    let _: Vec<&'a str> = fleets;
    let _: Vec<&'a str> = includes;
    let _: Option<f64> = early_cost;
    let _: Option<f64> = end_cost;
}

fn counter_shape<'a>(it: Counter<'a>) {
    let Counter { tail, check, flying_minutes, takeoffs, last_check, .. } = it;
    let _: &'a str = tail;
    let _: &'a str = check;
    let _: Option<i32> = flying_minutes;
    let _: Option<i32> = takeoffs;
    let _: Option<Minute> = last_check;
}

fn task_shape<'a>(it: Task<'a>) {
    let Task { tail, task, work, earliest, due, flying_hours_left, takeoffs_left, .. } = it;
    let _: &'a str = tail;
    let _: &'a str = task;
    let _: Work<'a> = work;
    let _: Option<Minute> = earliest;
    let _: Option<Minute> = due;
    let _: Option<f64> = flying_hours_left;
    let _: Option<i32> = takeoffs_left;
}

fn fleet_shape<'a>(it: Fleet<'a>) {
    let Fleet {
        name,
        stations,
        workload_hours,
        standard_minutes,
        shortest_minutes,
        max_flying_hours,
        max_takeoffs,
        max_days,
        ..
    } = it;
    let _: &'a str = name;
    let _: Vec<&'a str> = stations;
    let _: Option<f64> = workload_hours;
    let _: Option<i32> = standard_minutes;
    let _: Option<i32> = shortest_minutes;
    let _: Option<f64> = max_flying_hours;
    let _: Option<i32> = max_takeoffs;
    let _: Option<f64> = max_days;
}

fn turn_shape<'a>(it: Turn<'a>) {
    let Turn { airport, fleet, minutes, .. } = it;
    let _: &'a str = airport;
    let _: &'a str = fleet;
    let _: Option<i32> = minutes;
}

fn end_settings_shape(it: EndSettings) {
    let EndSettings { time, flying_hours_left, takeoffs_left, days_left, .. } = it;
    let _: Option<Minute> = time;
    let _: Option<f64> = flying_hours_left;
    let _: Option<i32> = takeoffs_left;
    let _: Option<f64> = days_left;
}

fn flight_shape<'a>(it: Flight<'a>) {
    let Flight { flight, origin, destination, departure, arrival, fleet, tail, fixed, .. } = it;
    let _: &'a str = flight;
    let _: &'a str = origin;
    let _: &'a str = destination;
    let _: Option<Minute> = departure;
    let _: Option<Minute> = arrival;
    let _: &'a str = fleet;
    let _: &'a str = tail;
    let _: bool = fixed;
}

fn aircraft_shape<'a>(it: Aircraft<'a>) {
    let Aircraft { tail, fleet, airport, available, flying_minutes, takeoffs, last_check, .. } = it;
    let _: &'a str = tail;
    let _: &'a str = fleet;
    let _: &'a str = airport;
    let _: Option<Minute> = available;
    let _: i32 = flying_minutes;
    let _: i32 = takeoffs;
    let _: Option<Minute> = last_check;
}

fn flight_delays_shape<'a>(it: FlightDelays<'a>) {
    let FlightDelays { flight, minutes, .. } = it;
    let _: &'a str = flight;
    let _: &'a [i32] = minutes;
}

fn connection_shape<'a>(it: Connection<'a>) {
    let Connection { inbound, outbound, .. } = it;
    let _: &'a str = inbound;
    let _: &'a str = outbound;
}

fn ban_shape<'a>(it: Ban<'a>) {
    let Ban { tail, airport, .. } = it;
    let _: &'a str = tail;
    let _: &'a str = airport;
}

fn slot_shape<'a>(it: Slot<'a>) {
    let Slot { tail, station, start, end, checks, workload_hours, hangar, .. } = it;
    let _: &'a str = tail;
    let _: &'a str = station;
    let _: Option<Minute> = start;
    let _: Option<Minute> = end;
    let _: Vec<&'a str> = checks;
    let _: Option<f64> = workload_hours;
    let _: bool = hangar;
}

fn outage_shape<'a>(it: Outage<'a>) {
    let Outage { tail, start, end, airport, .. } = it;
    let _: &'a str = tail;
    let _: Option<Minute> = start;
    let _: Option<Minute> = end;
    let _: &'a str = airport;
}

fn end_shape<'a>(it: End<'a>) {
    let End { tail, airport, flying_hours_left, takeoffs_left, days_left, .. } = it;
    let _: &'a str = tail;
    let _: &'a str = airport;
    let _: Option<f64> = flying_hours_left;
    let _: Option<i32> = takeoffs_left;
    let _: Option<f64> = days_left;
}

fn activity_impls<F: Clone>(it: Activity<F>) -> impl Clone {
    it
}

fn activity_impls_2<F: Copy>(it: Activity<F>) -> impl Copy {
    it
}

fn activity_impls_3<F: Debug>(it: Activity<F>) -> impl Debug {
    it
}

fn activity_impls_4<F: Eq>(it: Activity<F>) -> impl Eq {
    it
}

fn activity_impls_5<F: PartialEq>(it: Activity<F>) -> impl PartialEq {
    it
}

fn activity_impls_6<F: RefUnwindSafe>(it: Activity<F>) -> impl RefUnwindSafe {
    it
}

fn activity_impls_7<F: Send>(it: Activity<F>) -> impl Send {
    it
}

fn activity_impls_8<F: Sync>(it: Activity<F>) -> impl Sync {
    it
}

fn activity_impls_9<F: Unpin>(it: Activity<F>) -> impl Unpin {
    it
}

fn activity_impls_10<F: UnwindSafe>(it: Activity<F>) -> impl UnwindSafe {
    it
}

fn aircraft_impls<'a>(
    it: Aircraft<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn ban_impls<'a>(
    it: Ban<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn breaches_impls(
    it: Breaches,
) -> impl Debug + Display + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error {
    it
}

fn case_impls<'a>(
    it: Case<'a>,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn check_settings_impls<'a>(
    it: CheckSettings<'a>,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn check_type_impls<'a>(
    it: CheckType<'a>,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn connection_impls<'a>(
    it: Connection<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn counter_impls<'a>(
    it: Counter<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn curfew_impls<'a>(
    it: Curfew<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn delay_tier_impls(
    it: DelayTier,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn end_impls<'a>(
    it: End<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn end_settings_impls(
    it: EndSettings,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn figures_impls(
    it: Figures,
) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe
{
    it
}

fn fleet_impls<'a>(
    it: Fleet<'a>,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn flight_impls<'a>(
    it: Flight<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn flight_delays_impls<'a>(
    it: FlightDelays<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn no_plan_impls(
    it: NoPlan,
) -> impl Debug + Display + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error {
    it
}

fn outage_impls<'a>(
    it: Outage<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn plan_impls(it: Plan) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn problem_impls(it: Problem) -> impl Clone + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn reason_impls(
    it: Reason,
) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn retiming_settings_impls(
    it: RetimingSettings,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn settings_impls<'a>(
    it: Settings<'a>,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn slot_impls<'a>(
    it: Slot<'a>,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn task_impls<'a>(
    it: Task<'a>,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn transfer_impls<'a>(
    it: Transfer<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn turn_impls<'a>(
    it: Turn<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn window_impls<'a>(
    it: Window<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn work_impls<'a>(
    it: Work<'a>,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}
