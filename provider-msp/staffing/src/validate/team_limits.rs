//! Limits on the size and number of teams, by station and by shift.

use tailpact_shared_model::{FaultKind, Faults};

use super::MAX_WORKERS;
use crate::{
    case,
    problem::{Team, TeamLimits},
};

pub(super) fn of_station(
    given: &case::Station,
    teams: &[Team],
    at: &str,
    faults: &mut Faults,
) -> TeamLimits {
    narrowed(TeamLimits::NONE, [given.min_team, given.max_team], teams, at, faults)
}

pub(super) fn of_shift(
    given: &case::Shift,
    station: TeamLimits,
    teams: &[Team],
    at: &str,
    faults: &mut Faults,
) -> TeamLimits {
    let at_once = given.max_teams.map_or(i32::MAX, |most| {
        faults.number(format_args!("{at}.max_teams"), Some(most), 0..=MAX_WORKERS)
    });
    TeamLimits { at_once, ..narrowed(station, [given.min_team, given.max_team], teams, at, faults) }
}

fn narrowed(
    wider: TeamLimits,
    [min, max]: [Option<i32>; 2],
    teams: &[Team],
    at: &str,
    faults: &mut Faults,
) -> TeamLimits {
    let mut size = |key: &str, given: Option<i32>| {
        given.map(|_| faults.number(format_args!("{at}.{key}"), given, 1..=MAX_WORKERS))
    };
    let limits = TeamLimits {
        smallest: size("min_team", min).unwrap_or(0).max(wider.smallest),
        largest: size("max_team", max).unwrap_or(i32::MAX).min(wider.largest),
        ..wider
    };
    if teams.is_empty() || teams.iter().any(|team| limits.admit(team.size)) {
        return limits;
    }
    let named = |key: &str, of_shift: Option<i32>, all: i32, none: i32| {
        let whose = if of_shift == Some(all) { "" } else { "the station's " };
        (all != none).then(|| format!("{whose}{key} {all}"))
    };
    let names = [
        named("min_team", min, limits.smallest, 0),
        named("max_team", max, limits.largest, i32::MAX),
    ];
    let names = Vec::from_iter(names.into_iter().flatten()).join(" and ");
    let key = if max.is_some() { "max_team" } else { "min_team" };
    let message = format!("no size in team_cost is within {names}");
    faults.add(FaultKind::Conflict, format_args!("{at}.{key}"), message);
    wider
}
