//! The rows of the case's roster that stay beside the new ones.

use std::collections::HashMap;

use tailpact_proto::provider::v1::{MakeRosterResponse, RosterRow};
use tailpact_shared_model::name_key;
use tailpact_staffing::internal::{Person, parse_date};

use super::{days::Days, people::leaves_rest};

/// Those of other dates and other people stay. So does an offer of overtime that leaves its rest in the new roster.
pub(super) fn add_kept_rows(
    given: &[RosterRow],
    anew: &[(&Person, &Days)],
    made: &mut MakeRosterResponse,
) {
    let anew = HashMap::<_, _>::from_iter(
        anew.iter().map(|&rostered| (name_key(&rostered.0.name), rostered)),
    );
    let date = |row: &RosterRow| parse_date(&row.date);
    let within = |row: &RosterRow| {
        anew.get(&name_key(&row.name))
            .copied()
            .filter(|(_, days)| date(row).and_then(|date| days.dates.day(date)).is_some())
    };
    let (open, others): (Vec<_>, Vec<_>) = given.iter().partition(|row| within(row).is_some());
    made.roster.extend(others.into_iter().cloned());
    let (offers, replaced): (Vec<_>, Vec<_>) = open.into_iter().partition(|row| row.overtime);
    let mut dropped = 0;
    for (offer, (person, days)) in
        offers.into_iter().filter_map(|offer| Some((offer, within(offer)?)))
    {
        let time =
            |row: &RosterRow| days.time(date(row)?, days.station.calendar.shift_named(&row.shift)?);
        let is_rested = |row: &RosterRow| {
            time(row).zip(time(offer)).is_none_or(|(one, other)| leaves_rest(person, &one, &other))
        };
        let name = name_key(&offer.name);
        match made.roster.iter().filter(|row| name_key(&row.name) == name).all(is_rested) {
            true => made.roster.push(offer.clone()),
            false => dropped += 1,
        }
    }
    made.roster.sort_by(|one, other| one.date.cmp(&other.date));
    let counts = [
        ("rows of the roster on these dates that the new one takes the place of", replaced.len()),
        ("offers of overtime that would leave too little rest, left out", dropped),
    ];
    made.notes.extend(
        counts.iter().filter(|count| count.1 > 0).map(|(what, count)| format!("{what}: {count}")),
    );
}
