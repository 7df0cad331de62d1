//! Work that is already booked for other customers.

use tailpact_shared_model::{FaultKind, Faults, MAX_HORIZON_MINUTES, same_airport};

use super::MAX_WORKERS;
use crate::{
    case,
    problem::{Booked, Station},
    roster::{Duty, Roster},
};

const MAX_BOOKED: usize = 20_000;

/// `sound` says which of the `stations` have no fault. The others would only seem overbooked.
pub(super) fn read(
    given: &[case::BookedWork],
    stations: &mut [Station],
    sound: &[bool],
    faults: &mut Faults,
) {
    if given.len() > MAX_BOOKED {
        let message = format!("there are {} rows; the limit is {MAX_BOOKED}", given.len());
        return faults.add(FaultKind::OutOfRange, "booked", message);
    }
    let mut rows = vec![Vec::new(); stations.len()];
    for (row, work) in given.iter().enumerate() {
        let field = |key: &str| format!("booked[{row}].{key}");
        let workers = faults.number(field("workers"), work.workers, 0..=MAX_WORKERS);
        let bays = faults.number(field("bays"), work.bays.or(Some(1)), 0..=MAX_WORKERS);
        let period = faults.span(&format!("booked[{row}]"), work.start, work.end);
        let station = stations.iter().position(|known| same_airport(&known.airport, work.station));
        if faults.name(field("station"), work.station) && station.is_none() && !stations.is_empty()
        {
            let message = format!("{:?} is not among the stations", work.station);
            faults.add(FaultKind::Unknown, field("station"), message);
        }
        if let Some(((start, end), at)) = period.zip(station) {
            rows[at].push((row, Booked { start, end, workers, bays }));
        }
    }
    for (index, (station, mut rows)) in stations.iter_mut().zip(rows).enumerate() {
        rows.sort_by_key(|(_, work)| work.start);
        station.booked = rows.iter().map(|row| row.1).collect();
        if sound[index] {
            check_room(station, &rows, faults);
        }
    }
}

/// Names every row that has a part in taking more than the station has.
fn check_room(station: &Station, rows: &[(usize, Booked)], faults: &mut Faults) {
    let (Some((_, first)), Some((row, last))) =
        (rows.first(), rows.iter().max_by_key(|row| row.1.end))
    else {
        return;
    };
    if last.end - first.start > 2 * MAX_HORIZON_MINUTES {
        let message =
            format!("is over 800 days after the station's first booked work, at {}", first.start);
        return faults.add(FaultKind::OutOfRange, format_args!("booked[{row}].end"), message);
    }
    let roster = Roster::new(station, first.start, last.end);
    for (row, work) in rows {
        let short = |duty: &Duty| {
            // It pauses where nobody is on duty, and people who fall sick are no fault of the table.
            let is_counted = station.people.is_empty() && (!station.pauses || duty.heads > 0);
            let left = [
                ("workers", duty.workers, if is_counted { work.workers } else { 0 }),
                ("bays", duty.bays, work.bays),
                ("max_teams", duty.teams.at_once, 1),
            ];
            let (rule, left, _) =
                left.into_iter().find(|&(_, left, taken)| left < 0 && taken > 0)?;
            let (airport, time) = (&station.airport, duty.start.max(work.start));
            Some(format!("the work booked at {airport:?} is {} over {rule} at {time}", -left))
        };
        let during = roster.duties[roster.index_at(work.start)..].iter();
        if let Some(message) = during.take_while(|duty| duty.start < work.end).find_map(short) {
            faults.add(FaultKind::Conflict, format_args!("booked[{row}]"), message);
        }
    }
}
