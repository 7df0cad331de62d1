//! Where a tail must end, and how much must be left on its counters.

use tailpact_shared_model::{FaultKind, MINUTES_PER_DAY, Minute};

use super::Rulebook;
use crate::model::{Constraint, Kind, Reserve, Stand, Usage};

/// When the next plan takes over, and what every tail must have left by then.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct EndSettings {
    pub time: Option<Minute>,
    pub flying_hours_left: Option<f64>,
    pub takeoffs_left: Option<i32>,
    pub days_left: Option<f64>,
}

/// Where one tail must end, and what it must have left.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct End {
    pub tail: String,
    pub airport: String,
    /// With one, it is a preference.
    pub break_cost: Option<f64>,
    pub flying_hours_left: Option<f64>,
    pub takeoffs_left: Option<i32>,
    pub days_left: Option<f64>,
}

/// Flying hours, take-offs and days.
type Left = (Option<f64>, Option<i32>, Option<f64>);

pub(super) fn read_time(book: &mut Rulebook) {
    let time = book.optional_time("settings.end.time", book.settings.end.time);
    if let Some(time) = time.filter(|&time| book.is_near(time, "settings.end.time"))
        && time <= book.horizon.0
    {
        book.conflict("settings.end.time", format!("{time} is before the case begins"));
    }
    book.problem.rules.end = time;
    book.problem.programme.end = time.unwrap_or(book.problem.programme.end);
}

pub(super) fn read(book: &mut Rulebook) {
    let (end, time) = (book.settings.end, book.problem.rules.end);
    let general =
        checked(book, "settings.end", (end.flying_hours_left, end.takeoffs_left, end.days_left));
    let mut rows = vec![None; book.problem.aircraft.len()];
    for (row, end) in book.case.ends.iter().enumerate() {
        let at = format!("ends[{row}]");
        let left = checked(book, &at, (end.flying_hours_left, end.takeoffs_left, end.days_left));
        let break_cost = book.price(&at, "break_cost", end.break_cost);
        let Some(tail) = book.tail(&end.tail, &format!("{at}.tail")) else {
            continue;
        };
        if rows[tail].replace((left, at.clone(), break_cost)).is_some() {
            let message = format!("{:?} is listed twice", end.tail);
            book.faults.add(FaultKind::Duplicate, format_args!("{at}.tail"), message);
        } else if !end.airport.is_empty() {
            let field = format!("{at}.airport");
            let airport = book.airport(&end.airport, &field);
            let kind = Kind::Stand(Stand { airport, from: Minute::NEVER, until: Minute::NEVER });
            let description = format!("end at {:?}", end.airport);
            book.constraint(
                tail,
                Constraint::new(kind, "end_airport", description, field, break_cost),
            );
        }
    }
    for (tail, row) in rows.into_iter().enumerate() {
        let (left, at, break_cost) = row.unwrap_or_default();
        let break_cost = break_cost.filter(|_| left != Left::default());
        let holders = [left.0.is_some(), left.1.is_some(), left.2.is_some()]
            .map(|is_stated| if is_stated { at.as_str() } else { "settings.end" });
        let left = (left.0.or(general.0), left.1.or(general.1), left.2.or(general.2));
        // This plan can do nothing for a tail that is away until it is over.
        let available = book.problem.aircraft[tail].available;
        let is_away = time.is_some_and(|end| end <= available)
            && book.problem.flights.last().is_none_or(|last| last.departure < available);
        if !is_away && (left.0 > Some(0.0) || left.1 > Some(0) || left.2 > Some(0.0)) {
            reserve(book, tail, left, time.unwrap_or(book.horizon.1), holders, break_cost);
        }
    }
    let rules = &mut book.problem.rules;
    rules.continues = time.is_some() || rules.tails.iter().any(|tail| tail.reserve.is_some());
}

fn checked(book: &mut Rulebook, at: &str, left: Left) -> Left {
    (
        book.optional(format!("{at}.flying_hours_left"), left.0, 0.0..=1e6),
        book.optional(format!("{at}.takeoffs_left"), left.1, 0..=1_000_000),
        book.optional(format!("{at}.days_left"), left.2, 0.0..=36_500.0),
    )
}

/// `holders` are the rows that state each of the three.
fn reserve(
    book: &mut Rulebook,
    tail: usize,
    left: Left,
    end: Minute,
    holders: [&str; 3],
    break_cost: Option<f64>,
) {
    let (hours, takeoffs, days) =
        (left.0.unwrap_or(0.0), left.1.unwrap_or(0), left.2.unwrap_or(0.0));
    let [flying, age] =
        [hours * 60.0, days * f64::from(MINUTES_PER_DAY)].map(|exact| exact.round() as i32);
    let limits = book.problem.programme_of(tail).tightest_limits();
    let each = [
        ("flying_hours_left", flying > limits.flying, "max_flying_hours"),
        ("takeoffs_left", takeoffs > limits.takeoffs, "max_takeoffs"),
        ("days_left", age > limits.age, "max_days"),
    ];
    for ((key, over, limit), holder) in each.into_iter().zip(holders) {
        if over && book.checks_are_sound() {
            let fleet = &book.problem.fleets[book.problem.aircraft[tail].fleet];
            let message = format!(
                "is more than a check gives fleet {fleet:?} (end_counters against {limit})"
            );
            book.conflict(&format!("{holder}.{key}"), message);
        }
    }
    let description =
        format!("end with {hours} flying hours, {takeoffs} take-offs and {days} days left");
    book.problem.rules.tails[tail].reserve = Some(Reserve {
        usage: Usage { flying, takeoffs },
        until: end + age,
        description,
        break_cost,
    });
}
