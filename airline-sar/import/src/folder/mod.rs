//! Completes a list of legs to an airline folder that solves as it stands.

mod maintenance;
mod rotations;
#[cfg(test)]
mod tests;
pub(super) mod text;

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    ops::RangeInclusive,
    path::PathBuf,
};

use anyhow::{Result, ensure};
use clap::Args;
use jiff::civil::Date;
use tailpact_airline_case::Zones;
use tailpact_input_files::Output;
use tailpact_shared_model::Minute;

use super::{
    options::day_number,
    stated::{DEFAULT_COUNT, Stated},
};
use crate::summary::some_of;
use maintenance::{Maintenance, USUAL_LIMITS, Use};
use rotations::{Fleet, Rotation};

/// The most that a case may have.
const MAX_FLIGHTS: usize = 500_000;

#[derive(Clone, Debug)]
pub(super) struct Leg {
    /// Such as F9447. It may cover several legs.
    pub(super) designator: String,
    /// Local, of the departure.
    pub(super) date: Date,
    pub(super) origin: String,
    pub(super) destination: String,
    pub(super) departure: Minute,
    pub(super) arrival: Minute,
    pub(super) fleet: String,
    /// Empty if it is not known.
    pub(super) tail: String,
    /// The leg that the same aircraft flies next, if the source says.
    pub(super) onward: Option<usize>,
}

pub(super) struct Imported {
    /// By departure, and never none.
    pub(super) legs: Vec<Leg>,
    pub(super) dates: RangeInclusive<Date>,
    pub(super) zones: Zones,
    /// What became of the source's rows.
    pub(super) account: String,
    pub(super) assumed: Vec<String>,
}

#[derive(Args)]
pub(super) struct FolderArgs {
    /// The airline folder to write
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The least ground time between flights [default: from the schedule's own turns]
    #[arg(long, value_name = "MINUTES", value_parser = clap::value_parser!(i32).range(0..=1440))]
    turn_minutes: Option<i32>,
    /// The airports where checks may be done [default: where aircraft stay overnight most]
    #[arg(long, value_name = "AIRPORT,...", value_delimiter = ',')]
    stations: Vec<String>,
    /// Replace the files that the folder already has
    #[arg(long)]
    force: bool,
}

impl FolderArgs {
    pub(super) fn probe(&self) -> Result<()> {
        for table in ["flights", "aircraft", "delays"] {
            let workbook = self.out.join(table).with_extension("xlsx");
            ensure!(
                !workbook.exists(),
                "{} is in the way; choose another --out",
                workbook.display()
            );
        }
        Ok(Output::probe(&self.out.join("airline.toml"))?)
    }

    /// Returns what to tell the user.
    pub(super) fn write(&self, imported: Imported) -> Result<String> {
        let Imported { legs, dates, zones, account, mut assumed } = imported;
        let count = legs.len();
        ensure!(
            count <= MAX_FLIGHTS,
            "there are {count} flights, and a case may have {MAX_FLIGHTS}; take fewer --days"
        );
        let stations: Vec<_> =
            self.stations.iter().map(|code| code.trim().to_ascii_uppercase()).collect();
        let is_served = |station: &&String| legs.iter().any(|leg| leg.destination == **station);
        let unserved = some_of(stations.iter().filter(|s| !is_served(s)).map(|s| format!("{s:?}")));
        ensure!(unserved.is_empty(), "--stations: no flight lands at {unserved}");

        let turn = self.turn_minutes.unwrap_or_else(|| rotations::likely_turn(&legs));
        let fleet = rotations::build(&legs, turn);
        let maintenance = maintenance::invent(&legs, &fleet.rotations, &stations);
        assumed.extend(self.assumptions(&legs, turn, &fleet, &maintenance));
        let settings = text::Settings {
            assumed: &assumed,
            turn,
            turn_stated: self.turn_minutes.is_some(),
            maintenance: &maintenance,
            stations_stated: !stations.is_empty(),
            zones: &zones,
        };
        let names = names(&legs);
        let days: Vec<i32> = legs.iter().map(|leg| day_number(leg.date)).collect();
        let delays = Stated::default().draw(&days, DEFAULT_COUNT, 1);
        let files = [
            ("airline.toml", settings.text().into_bytes()),
            ("flights.csv", flights_csv(&legs, &names, &fleet.rotations)?),
            ("aircraft.csv", aircraft_csv(&legs, &fleet.rotations, &maintenance.counters)?),
            ("delays.csv", text::delays(names.iter(), &delays)?),
        ];
        text::write_new(&files.map(|(name, text)| (self.out.join(name), text)), self.force)?;

        let (out, aircraft) = (self.out.display(), fleet.rotations.len());
        let mut lines =
            vec![account, format!("Wrote {count} flights and {aircraft} aircraft to {out}.")];
        let flown: HashSet<Date> = legs.iter().map(|leg| leg.date).collect();
        let all_dates =
            dates.start().series(jiff::Span::new().days(1)).take_while(|d| dates.contains(d));
        let empty = some_of(all_dates.filter(|date| !flown.contains(date)));
        lines.extend((!empty.is_empty()).then(|| format!("There are no flights on {empty}.")));
        lines.push("Assumed, and marked in airline.toml:".to_owned());
        lines.extend(assumed.iter().map(|line| format!("  - {line}")));
        Ok(lines.join("\n"))
    }

    fn assumptions(
        &self,
        legs: &[Leg],
        turn: i32,
        fleet: &Fleet,
        maintenance: &Maintenance,
    ) -> Vec<String> {
        let mut assumed = Vec::new();
        if self.turn_minutes.is_none() {
            assumed.push(format!("a turn takes {turn} minutes (--turn-minutes)"));
        }
        if !fleet.rebuilt.is_empty() {
            let tails: BTreeSet<_> =
                legs.iter().map(|leg| &leg.tail).filter(|t| !t.is_empty()).collect();
            let known = legs.iter().filter(|leg| leg.onward.is_some()).count();
            let pairs = fleet.rotations.iter().flat_map(|rotation| rotation.legs.windows(2));
            let kept = pairs.filter(|pair| legs[pair[0]].onward == Some(pair[1])).count();
            let why = match tails.len() {
                0 => "the source names no tails".to_owned(),
                count => format!("the source's {count} tails do not make whole rotations"),
            };
            assumed.push(format!(
                "{why}, so {} has the fewest aircraft that need no ferry flight; the tail column keeps {kept} of the source's {known} connections",
                match &fleet.rebuilt[..] {
                    [one] => format!("the fleet {one}"),
                    several => format!("each of the fleets {}", some_of(several)),
                }
            ));
        }
        if self.stations.is_empty() {
            assumed.push(format!(
                "checks are done at {} (--stations)",
                some_of(&maintenance.stations)
            ));
        }
        let Use { flying, takeoffs, age } = maintenance.limits;
        let raised = if maintenance.limits == USUAL_LIMITS {
            ""
        } else {
            ", raised so that the tail column can be flown"
        };
        assumed.extend([
            format!("a check is due after {} flying hours, {takeoffs} take-offs or {} days{raised}", flying / 60, age / 1440),
            "the counters in aircraft.csv, the work and fee of a check, and the cost of delay are invented".to_owned(),
            format!("in delays.csv, {}; the scenarios command learns real delays", Stated::default()),
        ]);
        assumed
    }
}

/// Such as F9447-PHLDEN-2008-03-24, with a count after it where that is not enough.
fn names(legs: &[Leg]) -> Vec<String> {
    let mut seen: HashMap<String, usize> = HashMap::new();
    let name = |leg: &Leg| {
        let name = format!("{}-{}{}-{}", leg.designator, leg.origin, leg.destination, leg.date);
        match *seen.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
            1 => name,
            count => format!("{name}-{count}"),
        }
    };
    legs.iter().map(name).collect()
}

fn flights_csv(legs: &[Leg], names: &[String], rotations: &[Rotation]) -> Result<Vec<u8>> {
    let mut tails = vec![""; legs.len()];
    for rotation in rotations {
        rotation.legs.iter().for_each(|&index| tails[index] = &rotation.tail);
    }
    let rows = legs.iter().zip(names).zip(tails).map(|((leg, name), tail)| {
        let (departure, arrival) = (text::time(leg.departure), text::time(leg.arrival));
        [name, &leg.origin, &leg.destination, &departure, &arrival, &leg.fleet, tail]
            .map(str::to_owned)
    });
    text::csv(["flight", "origin", "destination", "departure", "arrival", "fleet", "tail"], rows)
}

fn aircraft_csv(legs: &[Leg], rotations: &[Rotation], counters: &[Use]) -> Result<Vec<u8>> {
    let rows = rotations.iter().zip(counters).map(|(rotation, used)| {
        let (first, available) = (&legs[rotation.legs[0]], maintenance::available(legs, rotation));
        [
            rotation.tail.clone(),
            first.fleet.clone(),
            first.origin.clone(),
            text::time(available),
            used.flying.to_string(),
            used.takeoffs.to_string(),
            text::time(available - used.age),
        ]
    });
    text::csv(
        ["tail", "fleet", "airport", "available", "flying_minutes", "takeoffs", "last_check"],
        rows,
    )
}
