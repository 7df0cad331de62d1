//! Written by released/make_api.py.

use std::{collections::BTreeMap, fmt::Debug, panic::RefUnwindSafe, panic::UnwindSafe};
use tailpact_shared_model::{Answer, Faults, Minute, Money, Proposal, WorkOrder};
use tailpact_solver_options::{Budget, Options};
use tailpact_staffing::{
    Costs, Plan, Problem, Work, case::BookedWork, case::Case, case::Roster, case::Shift,
    case::Station,
};

fn plan_shape(it: Plan) {
    let Plan { work, answer, costs, .. } = it;
    let _: Vec<Option<Work>> = work;
    let _: Answer = answer;
    let _: Costs = costs;
}

fn work_shape(it: Work) {
    let Work { team, start, .. } = it;
    let _: i32 = team;
    let _: Minute = start;
}

const _: fn(i32, Minute) -> Work = Work::new;

const _: fn(&Problem, &Proposal, Options, &Budget) -> Result<Plan, Faults> = Problem::solve;
const _: fn(&Problem, &WorkOrder, Options, &Budget) -> Result<Plan, Faults> = Problem::solve_order;
const _: fn(&Problem, &Proposal, &[Work]) -> Result<Plan, Faults> = Problem::price;
const _: fn(&Problem, &WorkOrder, &[Work]) -> Result<Plan, Faults> = Problem::price_order;
const _: fn(&Case<'_>) -> Result<Problem, Faults> = Problem::new;

fn costs_shape(it: Costs) {
    let Costs { labour, late, .. } = it;
    let _: Money = labour;
    let _: Money = late;
}

const _: fn(&Costs) -> Money = Costs::total;

fn case_shape<'a>(it: Case<'a>) {
    let Case {
        handover_minutes,
        late_cost_per_minute,
        team_cost,
        team_cost_hours,
        stations,
        tolerance_percent,
        capacity_by_shift,
        booked,
        ..
    } = it;
    let _: Option<i32> = handover_minutes;
    let _: Option<f64> = late_cost_per_minute;
    let _: BTreeMap<i32, f64> = team_cost;
    let _: Option<f64> = team_cost_hours;
    let _: Vec<Station<'a>> = stations;
    let _: Option<f64> = tolerance_percent;
    let _: bool = capacity_by_shift;
    let _: Vec<BookedWork<'a>> = booked;
}

fn station_shape<'a>(it: Station<'a>) {
    let Station { airport, time_zone, bays, shifts, rosters, min_team, max_team, .. } = it;
    let _: &'a str = airport;
    let _: &'a str = time_zone;
    let _: Option<i32> = bays;
    let _: Vec<Shift<'a>> = shifts;
    let _: Vec<Roster<'a>> = rosters;
    let _: Option<i32> = min_team;
    let _: Option<i32> = max_team;
}

fn roster_shape<'a>(it: Roster<'a>) {
    let Roster { days, dates, shifts, .. } = it;
    let _: Vec<&'a str> = days;
    let _: Vec<&'a str> = dates;
    let _: Vec<Shift<'a>> = shifts;
}

fn shift_shape<'a>(it: Shift<'a>) {
    let Shift { start, workers, cost_factor, min_team, max_team, max_teams, licences, .. } = it;
    let _: &'a str = start;
    let _: Option<i32> = workers;
    let _: Option<f64> = cost_factor;
    let _: Option<i32> = min_team;
    let _: Option<i32> = max_team;
    let _: Option<i32> = max_teams;
    let _: BTreeMap<String, i32> = licences;
}

fn booked_work_shape<'a>(it: BookedWork<'a>) {
    let BookedWork { station, start, end, workers, bays, .. } = it;
    let _: &'a str = station;
    let _: Option<Minute> = start;
    let _: Option<Minute> = end;
    let _: Option<i32> = workers;
    let _: Option<i32> = bays;
}

fn booked_work_impls<'a>(
    it: BookedWork<'a>,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn case_impls<'a>(
    it: Case<'a>,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn costs_impls(
    it: Costs,
) -> impl Clone + Copy + Debug + Default + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe
{
    it
}

fn plan_impls(it: Plan) -> impl Clone + Debug + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn problem_impls(it: Problem) -> impl Clone + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn roster_impls<'a>(
    it: Roster<'a>,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn shift_impls<'a>(
    it: Shift<'a>,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn station_impls<'a>(
    it: Station<'a>,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn work_impls(
    it: Work,
) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}
