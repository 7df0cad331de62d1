//! What the provider logs of each round. It is the provider's own, and has its costs.

use tailpact_service_runtime::log_visits_of;
use tailpact_shared_model::{
    MINUTES_PER_DAY, Minute, Proposal, Visit, WorkOrder, note_names, same_airport,
};
use tailpact_staffing::{
    Problem,
    internal::{dated_shifts, presences, unpaused_gap},
};
use tracing::{info, warn};

use super::{PARTY, costs};
use crate::negotiation::{DearerVisit, Decline, Review};

const NAMED_VISITS: usize = 10;
/// The first round's due times are only standard ones, so a visit is taken to last at least a night.
const NIGHT_MINUTES: i32 = 12 * 60;

pub(super) fn log_round(provider: Option<&str>, negotiation: &str, round: u32, review: &Review) {
    let staffing = &review.staffing;
    let costs = costs(staffing.costs, review.income);
    info!(
        party = PARTY,
        provider,
        negotiation,
        round,
        accepts = review.accepts,
        plan_changed = review.plan_changed,
        visits = staffing.assignments.len(),
        refused = staffing.assignments.iter().filter(|assigned| assigned.is_none()).count(),
        labour_cost = costs.labour_cost,
        late_cost = costs.late_cost,
        extra_cost = Some(costs.extra_cost).filter(|&cost| cost > 0.0),
        book_cost = Some(costs.book_cost).filter(|&cost| cost > 0.0),
        payroll_cost = Some(costs.payroll_cost).filter(|&cost| cost > 0.0),
        heads = staffing
            .shifts
            .as_ref()
            .map(|shifts| shifts.iter().map(|shift| shift.workers).sum::<i32>()),
        provider_cost = costs.provider_cost,
        income = Some(costs.income).filter(|&income| income > 0.0),
        "round"
    );
    if let Some(Decline { limit, excess, dearer }) = &review.decline {
        info!(
            party = PARTY,
            provider,
            negotiation,
            round,
            limit = limit.to_the_cent(),
            excess = excess.to_the_cent(),
            dearer_visits = dearer.len(),
            dearest = Vec::from_iter(dearer.iter().take(NAMED_VISITS).map(describe)).join("; "),
            "declined"
        );
    }
    log_visits_of((PARTY, provider), negotiation, round, &staffing.proposal, &staffing.answer);
}

fn describe(DearerVisit { tail, station, arrival, is_new, more }: &DearerVisit) -> String {
    let new = if *is_new { " (new)" } else { "" };
    format!("{tail} at {station} {arrival} +{:.2}{new}", more.to_the_cent())
}

pub(super) fn warn_of_rosters(problem: &Problem, proposal: &WorkOrder) {
    for station in
        problem.stations.iter().filter(|station| station.has_unsettled_times(proposal.days()))
    {
        warn!(
            party = PARTY,
            station = station.airport,
            "its people are rostered, so a shift with several starts or lengths is planned with the first; \
             put those that were chosen first"
        );
    }
    warn_of_short_rosters(problem, proposal);
    warn_of_short_rests(problem, proposal.horizon);
    warn_of_unpaused_gaps(problem, proposal);
}

/// Work does not pause there unasked, so that a case without pauses plans as it always has.
fn warn_of_unpaused_gaps(problem: &Problem, proposal: &Proposal) {
    for station in &problem.stations {
        let mut here =
            proposal.visits.iter().filter(|visit| same_airport(&visit.station, &station.airport));
        let stay = |visit: &Visit| visit.arrival..visit.due.max(visit.arrival + NIGHT_MINUTES);
        if let Some(gap) = here.find_map(|visit| unpaused_gap(station, stay(visit))) {
            warn!(
                party = PARTY,
                station = station.airport,
                shift = gap.to_string(),
                "no job may span a shift with no workers; \
                 put `pauses = true` at the top of provider.toml to let work pause there"
            );
        }
    }
}

/// A roster is worked as it is stated.
pub(super) fn warn_of_short_rests(problem: &Problem, (first, last): (Minute, Minute)) {
    let mut unrested = Vec::new();
    for station in problem.stations.iter().filter(|station| !station.people.is_empty()) {
        let shifts = dated_shifts(station, first, last);
        for pair in presences(station, &shifts)
            .windows(2)
            .filter(|pair| pair[0].person == pair[1].person && pair[0].shift != pair[1].shift)
        {
            let (person, [before, after]) =
                (&station.people[pair[0].person], [0, 1].map(|at| &shifts[pair[at].shift]));
            if person.contractor_per_hour.is_none()
                && after.start - before.end < person.rest_minutes
                && (first..=last).contains(&after.start)
            {
                unrested.push(format!("{} on {}", person.name, after.date));
            }
        }
    }
    let mut notes = Vec::new();
    note_names(
        &mut notes,
        &unrested,
        "shifts that follow another with less than rest_hours between, and are planned as rostered",
    );
    notes.iter().for_each(|note| warn!(party = PARTY, "{note}"));
}

/// The airline is told only that a visit is refused.
fn warn_of_short_rosters(problem: &Problem, proposal: &Proposal) {
    for station in problem.stations.iter().filter(|station| !station.people.is_empty()) {
        let here =
            proposal.visits.iter().filter(|visit| same_airport(&visit.station, &station.airport));
        let Some(last) = here.map(|visit| visit.due).max() else { continue };
        let present = presences(station, &dated_shifts(station, last, last + 7 * MINUTES_PER_DAY));
        if present.iter().all(|presence| presence.time.end < last + MINUTES_PER_DAY) {
            warn!(
                party = PARTY,
                station = station.airport,
                last_due = last.to_string(),
                "the roster ends less than a day after the last visit is due; a visit that it might not finish is refused"
            );
        }
    }
}
