//! The book's work on some days, for all customers: who does it, what it earns, and which promises hold.

use std::collections::BTreeMap;

use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{Minute, Money, PlannedDays, filled, same_airport};
use tailpact_staffing::{
    Budget, Costs, Options,
    internal::{Effort, dated_shifts},
};
use tonic::Status;

use super::{
    costs,
    log::warn_of_short_rests,
    restaffing::replay,
    stations::{Shifts, stations},
};
use crate::{
    book::{Book, Entry, Heading},
    folder::Validated,
    message::minute,
    rostering::Dates,
};

/// Of `dates`, or else of all that is not over by `since`. Changes are those against `before`.
pub(super) fn work(
    case: &Validated,
    mut book: Book,
    before: &Book,
    (dates, since): (Option<Dates>, Minute),
) -> Result<wire::Work, Status> {
    // For each station, from the start of the first shift to that of the first that is not asked for.
    let spans = Vec::from_iter(case.stations.iter().map(|station| {
        let span = dates.map_or(since..Minute::NEVER, |dates| {
            let (first, last) = dates.around();
            let shifts = dated_shifts(station, first, last);
            let start_of = |is_reached: &dyn Fn(_) -> bool| {
                shifts.iter().find(|shift| is_reached(shift.date)).map_or(last, |shift| shift.start)
            };
            let ends =
                shifts.iter().filter(|shift| shift.date == dates.last).map(|shift| shift.end);
            start_of(&|date| date >= dates.first)
                ..ends.fold(start_of(&|date| date > dates.last), Ord::max)
        });
        (&station.airport, span)
    }));
    let is_shown = |entry: &Entry| match spans
        .iter()
        .find(|(airport, _)| same_airport(airport, &entry.visit.station))
    {
        Some((_, span)) => entry.start() < span.end && entry.end() > span.start,
        None => dates.is_none() && entry.end() > since,
    };
    let shown = || book.entries.values().filter(|entry| is_shown(entry));
    let horizon = (
        shown().map(Entry::start).min().unwrap_or_default(),
        shown().map(Entry::end).max().unwrap_or_default(),
    );
    warn_of_short_rests(case, horizon);
    let found =
        replay(case, &mut book, horizon, (Effort::Hold, Options::seeded(0)), &Budget::default())?;

    let listed = || book.visits().filter(|(_, entry)| is_shown(entry));
    let visits = Vec::from_iter(
        listed()
            .filter(|(_, entry)| entry.expected.is_some())
            .map(|(heading, entry)| entry.shown(heading)),
    );
    let last = visits.iter().filter_map(|visit| minute(visit.end)).fold(horizon.1, Ord::max);
    let around = found.around(case);
    let rostered = around.with_shifts(PlannedDays::spanning(horizon), &[]);
    let mut stations = stations(&case.case, &rostered, &visits, (horizon.0, last));
    // What is past of the book is among its visits already.
    let is_stated = |work: &wire::BookedWork| {
        case.case.booked.iter().any(|stated| (stated.start, stated.end) == (work.start, work.end))
    };
    stations.iter_mut().for_each(|station| station.booked.retain(is_stated));
    let mut assignments = Vec::new();
    for duty in &stations {
        let station =
            case.stations.iter().find(|station| same_airport(&station.airport, &duty.station));
        let (from, shifts) =
            (assignments.len(), station.map(|station| Shifts::new(station, Some(duty))));
        for (heading, entry) in
            listed().filter(|(_, entry)| same_airport(&entry.visit.station, &duty.station))
        {
            assignments.extend(entry.people.iter().map(|row| wire::Assignment {
                tail: entry.visit.tail.clone(),
                station: duty.station.clone(),
                shift: shifts.as_ref().map_or(0, |shifts| shifts.of(&row.name, minute(row.start))),
                customer: heading.booking.customer.clone(),
                ..row.clone()
            }));
        }
        assignments[from..]
            .sort_by_cached_key(|row| (minute(row.start), row.tail.clone(), row.name.clone()));
    }
    let changed = |(heading, entry): (&Heading, &Entry)| {
        let earlier = &before.entries.get(&(heading.serial, entry.position))?.visit;
        let staffing = |visit: &wire::StaffedVisit| {
            (visit.team, visit.handover_team, visit.extra, visit.start, visit.end)
        };
        (staffing(earlier) != staffing(&entry.visit)).then(|| wire::StaffedVisit {
            earlier_team: Some(earlier.team),
            earlier_start: earlier.start,
            ..entry.shown(heading)
        })
    };
    let concerned = || {
        book.visits().filter(|(_, entry)| {
            is_shown(entry) || (since > Minute::default() && entry.is_left_at(since))
        })
    };
    Ok(wire::Work {
        accounts: accounts(listed(), case.late_cost_per_minute),
        broken: concerned()
            .filter(|(_, entry)| entry.is_broken)
            .map(|(heading, entry)| entry.shown(heading))
            .collect(),
        changed: concerned().filter_map(changed).collect(),
        plan: Some(wire::Plan {
            costs: account("", listed().map(|(_, entry)| entry), case.late_cost_per_minute).costs,
            visits,
            stations,
            assignments,
            ..Default::default()
        }),
        name: case.case.name.clone(),
        currency: case.case.currency.clone(),
    })
}

/// By customer. `usual_late_cost` is for bookings whose own is not known.
pub(crate) fn accounts<'a>(
    visits: impl Iterator<Item = (&'a Heading, &'a Entry)>,
    usual_late_cost: f64,
) -> Vec<wire::Account> {
    let mut by_customer = BTreeMap::<&str, Vec<&Entry>>::new();
    visits.for_each(|(heading, entry)| {
        by_customer.entry(&heading.booking.customer).or_default().push(entry)
    });
    by_customer
        .into_iter()
        .map(|(customer, entries)| account(customer, entries.into_iter(), usual_late_cost))
        .collect()
}

/// A visit that cannot be staffed earns and costs nothing.
fn account<'a>(
    customer: &str,
    entries: impl Iterator<Item = &'a Entry>,
    usual_late_cost: f64,
) -> wire::Account {
    let staffed = Vec::from_iter(entries.filter(|entry| entry.expected.is_some()));
    let sum = |amount: &dyn Fn(&Entry) -> f64| {
        Money::new(staffed.iter().map(|entry| amount(entry)).sum())
    };
    let late = |entry: &Entry| {
        entry.expected.unwrap_or_default().late_minutes
            * entry.late_cost_per_minute.unwrap_or(usual_late_cost)
    };
    let spent = filled!(Costs {
        labour: sum(&|entry| entry.labour_cost),
        late: sum(&late),
        extra: sum(&|entry| entry.extra_cost)
    });
    let income = sum(&|entry| entry.price);
    wire::Account {
        customer: customer.to_owned(),
        visits: staffed.len() as u32,
        costs: Some(costs(spent, income)),
        profit: (income - spent.total()).to_the_cent(),
    }
}
