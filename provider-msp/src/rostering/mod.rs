//! Makes a roster from a case: its tables become one problem for each station, and the lines become rows again.

mod dates;
mod days;
mod kept;
mod limits;
mod needs;
mod people;

use jiff::civil::Date;
use tailpact_proto::provider::v1 as wire;
use tailpact_rostering::{Line, MAX_SHIFTS, Need, OFF, Problem, solve};
use tailpact_shared_model::{FaultKind, Faults, same_airport, two_decimals};
use tailpact_staffing::{
    Budget,
    internal::{ChosenShift, Person, Station, parse_date},
};

use crate::message::minute;
pub(crate) use dates::Dates;
use days::{Days, choice};
use limits::{Limits, Prices};
use needs::{Key, Needs};
use people::{is_rostered, worked};

/// All stations' problems, found valid.
struct Rostering<'a> {
    case: &'a wire::Case,
    dates: Dates,
    stations: Vec<Prepared<'a>>,
    notes: Vec<String>,
}

struct Prepared<'a> {
    days: Days<'a>,
    people: Vec<&'a Person>,
    problem: Problem,
    /// For each of the problem's needs: what it is, and the heads that those with patterns give it.
    needs: Vec<(Key, i32)>,
}

/// Beside what the case itself needs.
#[derive(Default)]
pub(crate) struct ToCover {
    /// None if booked work is left out, that of the case too.
    pub(crate) booked: Option<Vec<wire::StaffedVisit>>,
    pub(crate) shifts: Vec<ChosenShift>,
}

pub(crate) fn make_roster(
    (case, stations): (&wire::Case, &[Station]),
    days: Option<&wire::Days>,
    ToCover { booked, shifts }: &ToCover,
    seed: u64,
    budget: &Budget,
) -> Result<wire::MakeRosterResponse, Faults> {
    let mut faults = Faults::default();
    if !stations.iter().flat_map(|station| &*station.people).any(is_rostered) {
        faults.add(FaultKind::Missing, "people", "there is nobody to roster: people.csv must have some with no pattern who are no contractors");
    }
    let (booked, dates) = (booked.as_deref(), faults.and(Dates::read(days))?);
    let dates = dates.map_or_else(|| usual_dates((case, stations), booked, shifts), Ok)?;
    let is_offered = |shift: &&ChosenShift| stations.iter().any(|station| station.offers(shift));
    let passed_over = shifts.len() - shifts.iter().filter(is_offered).count();
    let stations = Vec::from_iter(stations.iter().map(|station| station.to_cover(shifts)));
    let mut rostering = Rostering::new(case, &stations, dates, booked)?;
    rostering.notes.extend((passed_over > 0).then(|| format!("chosen shifts that the case does not offer, or at stations without people, passed over: {passed_over}")));
    let mut needs = rostering
        .stations
        .iter()
        .flat_map(|station| station.problem.needs.iter().zip(&station.needs));
    let mut faults = Faults::default();
    if needs.all(|(need, (_, kept))| need.heads + kept == 0) {
        let message = "nothing is needed on these dates: state needs.csv or the shifts' workers, or cover a plan or the book";
        faults.add(FaultKind::Missing, "needs", message);
    }
    Ok(faults.or(rostering)?.solve(seed, budget))
}

/// All that is wrong with the working rules, the needs and the wishes, whatever dates are rostered.
pub(crate) fn check(case: &wire::Case, stations: &[Station]) -> Result<(), Faults> {
    let any_day = Date::constant(1970, 1, 9);
    Rostering::new(case, stations, Dates { first: any_day, last: any_day }, None).map(drop)
}

/// Those of the chosen shifts, or else of the needs, or else of the book.
fn usual_dates(
    (case, stations): (&wire::Case, &[Station]),
    booked: Option<&[wire::StaffedVisit]>,
    shifts: &[ChosenShift],
) -> Result<Dates, Faults> {
    let stated = case.needs.iter().filter_map(|need| parse_date(&need.date));
    let mut all = Vec::from_iter(shifts.iter().filter_map(|shift| shift.date));
    if all.is_empty() {
        all.extend(stated);
    }
    if all.is_empty() {
        for visit in booked.into_iter().flatten() {
            let zone = stations
                .iter()
                .find(|station| same_airport(&station.airport, &visit.station))
                .map(|station| &station.zone);
            // Work after midnight belongs to a shift of the day before.
            let times = [minute(visit.start).map(|start| start - 720), minute(visit.end)];
            all.extend(
                times
                    .into_iter()
                    .filter_map(|time| Some(zone?.to_datetime(time?.timestamp()).date())),
            );
        }
    }
    let mut faults = Faults::default();
    match all.iter().min().zip(all.iter().max()).map(|(&first, &last)| Dates { first, last }) {
        Some(dates) if dates.count() <= Dates::MAX_DAYS as usize && dates.last.year() < 2199 => {
            return Ok(dates);
        }
        Some(_) => faults.add(
            FaultKind::OutOfRange,
            "days",
            "the needs span over 400 days; give the first date and the days to roster",
        ),
        None => faults.add(
            FaultKind::Missing,
            "days",
            "give the first date and the days to roster, since no need and no booking has a date",
        ),
    }
    Err(faults)
}

impl<'a> Rostering<'a> {
    fn new(
        case: &'a wire::Case,
        stations: &'a [Station],
        dates: Dates,
        booked: Option<&[wire::StaffedVisit]>,
    ) -> Result<Self, Faults> {
        let (given, mut faults) = (case.rostering.clone().unwrap_or_default(), Faults::default());
        let (usual, prices) =
            (Limits::of_everybody(&given, &mut faults), Prices::read(&given, &mut faults));
        let weekend_starts = limits::weekend_starts(&given, &mut faults);
        let stations = Vec::from_iter(stations.iter().filter(|station| !station.people.is_empty()));
        let mut rows = vec![Vec::new(); stations.len()];
        for (row, need) in case.needs.iter().enumerate() {
            let is_meant = |station: &&Station| {
                same_airport(&station.airport, &need.station)
                    || (need.station.is_empty() && stations.len() == 1)
            };
            match stations.iter().position(is_meant) {
                Some(at) => rows[at].push((row, need)),
                None => faults.add(
                    FaultKind::Unknown,
                    format_args!("needs[{row}].station"),
                    format!("{:?} is not a station that has people", need.station),
                ),
            }
        }
        people::check_wishers(case, &mut faults);
        let fixed_work =
            case.booked.iter().filter(|_| booked.is_some()).map(|work| wire::StaffedVisit {
                station: work.station.clone(),
                start: work.start,
                end: work.end,
                team: work.workers(),
                ..Default::default()
            });
        let booked = Vec::from_iter(booked.into_iter().flatten().cloned().chain(fixed_work));
        let (mut prepared, mut other_needs, mut wishes) = (Vec::new(), 0, 0);
        for (station, rows) in stations.into_iter().zip(rows) {
            if station.calendar.names.len() > MAX_SHIFTS {
                faults.add(
                    FaultKind::OutOfRange,
                    "stations",
                    format!("{:?} has over {MAX_SHIFTS} names of shifts", station.airport),
                );
                continue;
            }
            let (days, people) = (
                Days::new(station, dates),
                Vec::from_iter(station.people.iter().filter(|person| is_rostered(person))),
            );
            let mut searched = Vec::from_iter(people.iter().map(|person| {
                let given = &case.people[person.row];
                people::for_search(
                    person,
                    (given, usual.of_person(person.row, given, &mut faults)),
                    &days,
                    &mut faults,
                )
            }));
            wishes += people::add_wishes(
                (&case.wishes, prices.wish),
                &people,
                &mut searched,
                &days,
                &mut faults,
            );
            let mut needs = Needs::of_shifts(&days, &prices);
            other_needs += needs.add_stated(rows, &mut faults);
            needs.add_booked(&booked);
            let (needs, keys) =
                needs.all.into_iter().map(|need| for_search(need, &days, &people)).unzip();
            prepared.push(Prepared {
                people,
                problem: Problem { days: days.for_search(weekend_starts), people: searched, needs },
                needs: keys,
                days,
            });
        }
        let counts = [
            ("needs of other dates, passed over", other_needs),
            (
                "wishes of other dates or of people who are not rostered anew, passed over",
                case.wishes.len() - wishes,
            ),
            (
                "people who keep their pattern or are contractors",
                case.people.len()
                    - prepared.iter().map(|station| station.people.len()).sum::<usize>(),
            ),
        ];
        let notes = counts
            .iter()
            .filter(|count| count.1 > 0)
            .map(|(what, count)| format!("{what}: {count}"))
            .collect();
        faults.or(Self { case, dates, stations: prepared, notes })
    }

    fn solve(self, seed: u64, budget: &Budget) -> wire::MakeRosterResponse {
        let days = wire::Days {
            first_date: self.dates.first.to_string(),
            days: Some(self.dates.count() as i32),
        };
        let mut made = wire::MakeRosterResponse {
            days: Some(days),
            notes: self.notes.clone(),
            ..Default::default()
        };
        let mut left: usize = self.stations.iter().map(|station| station.people.len()).sum();
        for prepared in &self.stations {
            let share = budget.share(prepared.people.len() as f64 / left.max(1) as f64);
            left -= prepared.people.len();
            prepared.report(&solve(&prepared.problem, seed, &share), self.dates, &mut made);
        }
        let anew = self
            .stations
            .iter()
            .flat_map(|prepared| prepared.people.iter().map(|&person| (person, &prepared.days)));
        kept::add_kept_rows(&self.case.roster, &Vec::from_iter(anew), &mut made);
        (made.cover_cost, made.wish_cost) =
            (two_decimals(made.cover_cost), two_decimals(made.wish_cost));
        made
    }
}

/// With what it is, and the heads that it has from those who are not rostered anew.
fn for_search(
    (key, need): (Key, needs::Need),
    days: &Days,
    people: &[&Person],
) -> (Need, (Key, i32)) {
    let ((day, shift, licences), date) = (&key, days.dates.date(key.0 as i64));
    let counts = |person: &Person| licences.is_empty() || !licences.is_disjoint(&person.licences);
    let is_there = |person: &&Person| {
        !is_rostered(person)
            && person.contractor_per_hour.is_none()
            && counts(person)
            && days.is_free(person, date, *shift)
            && worked(person, date).any(|other| other == *shift)
    };
    let kept = days.station.people.iter().filter(is_there).count() as i32;
    let counts =
        people.iter().filter(|_| !licences.is_empty()).map(|person| counts(person)).collect();
    let needs::Need { heads, short_cost, over_cost } = need;
    (
        Need {
            day: *day,
            shift: choice(*shift),
            heads: heads - kept,
            counts,
            short_cost,
            over_cost,
        },
        (key, kept),
    )
}

impl Prepared<'_> {
    fn report(&self, lines: &[Line], dates: Dates, made: &mut wire::MakeRosterResponse) {
        let (problem, names) = (&self.problem, &self.days.station.calendar.names);
        for ((person, searched), line) in self.people.iter().zip(&problem.people).zip(lines) {
            made.roster.extend(line.iter().zip(0..).filter(|(choice, _)| **choice != OFF).map(
                |(&choice, day)| wire::RosterRow {
                    name: person.name.clone(),
                    date: dates.date(day).to_string(),
                    shift: names[usize::from(choice) - 1].clone(),
                    overtime: false,
                },
            ));
            let [least_hours, rostered_hours] = [*searched.minutes.start(), problem.minutes(line)]
                .map(|minutes| two_decimals(f64::from(minutes) / 60.0));
            made.short_hours.extend((rostered_hours < least_hours).then(|| wire::ShortHours {
                name: person.name.clone(),
                least_hours,
                rostered_hours,
            }));
        }
        for (((day, shift, licences), kept), (need, heads)) in
            self.needs.iter().zip(problem.needs.iter().zip(problem.heads(lines)))
        {
            made.shortages.extend((heads < need.heads).then(|| wire::Shortage {
                station: self.days.station.airport.clone(),
                date: dates.date(*day as i64).to_string(),
                shift: names[usize::from(*shift)].clone(),
                licences: licences.iter().cloned().collect(),
                needed: need.heads + kept,
                rostered: heads + kept,
            }));
        }
        made.cover_cost += problem.cover_cost(lines);
        made.wish_cost += problem.wish_cost(lines);
    }
}
