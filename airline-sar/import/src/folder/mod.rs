//! Completes a list of legs to an airline folder that solves as it stands.

mod aircraft;
mod maintenance;
mod merging;
mod programme;
mod remarks;
mod rotations;
pub(super) mod tables;
#[cfg(test)]
mod tests;
pub(super) mod text;

use std::{
    collections::{BTreeSet, HashSet},
    ops::RangeInclusive,
    path::PathBuf,
};

use anyhow::{Context, Result, ensure};
use clap::Args;
use jiff::civil::Date;
use tailpact_airline_case::Zones;
use tailpact_input_files::Output;
use tailpact_shared_model::same_airport;

use crate::{
    leg::Leg,
    lists::Lists,
    options::{ALL_DATES, day_number},
    stated::{DEFAULT_COUNT, Stated},
    summary::some_of,
};
use aircraft::Aircraft;
use maintenance::{Maintenance, USUAL_LIMITS, Use};
use merging::Merger;
use rotations::Fleet;

/// The most that a case may have.
const MAX_FLIGHTS: usize = 500_000;

pub(super) struct Imported {
    /// By departure, and never none.
    pub(super) legs: Vec<Leg>,
    pub(super) dates: RangeInclusive<Date>,
    pub(super) zones: Zones,
    /// What became of the source's rows.
    pub(super) account: String,
    pub(super) assumed: Vec<String>,
    pub(super) lists: Lists,
    /// Every leg has a designator of its own, which will do as its name.
    pub(super) keeps_names: bool,
    /// What the user can do if the times are in the wrong zone.
    pub(super) zone_advice: &'static str,
}

impl Default for Imported {
    fn default() -> Self {
        Self {
            legs: Vec::new(),
            dates: ALL_DATES,
            zones: Zones::default(),
            account: String::new(),
            assumed: Vec::new(),
            lists: Lists::default(),
            keeps_names: false,
            zone_advice: "see --time-zone",
        }
    }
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
    /// Equipment codes that are one fleet, such as 737=73H,738; may be repeated
    #[arg(long, value_name = "NAME=CODE,...")]
    fleet: Vec<Merger>,
    /// Write a typical programme of daily, weekly and A checks, in place of one check
    #[arg(long)]
    programme: bool,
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
        let Imported {
            mut legs,
            dates,
            zones,
            account,
            mut assumed,
            mut lists,
            keeps_names,
            zone_advice,
        } = imported;
        let count = legs.len();
        ensure!(
            count <= MAX_FLIGHTS,
            "there are {count} flights, and a case may have {MAX_FLIGHTS}; take fewer --days"
        );
        merging::merge(&self.fleet, &mut legs, &mut lists)?;
        let cut_links = merging::cut_links_between_fleets(&mut legs);
        let stations = as_in_the_schedule(&legs, "--stations", self.stations.iter())?;
        let booked =
            as_in_the_schedule(&legs, "--slots", lists.slots.iter().map(|slot| &slot.station))?;
        let turn = self.turn_minutes.unwrap_or_else(|| rotations::likely_turn(&legs));
        let fleet = rotations::build(&legs, turn);
        assumed.extend(self.assumptions_on_rotations(&legs, turn, &fleet));
        let aircraft = aircraft::assemble(&legs, fleet.rotations, &lists, &mut assumed)?;
        let maintenance = maintenance::invent(&legs, &aircraft, &stations, &booked);
        let types = self
            .programme
            .then(|| programme::invent(&legs, &aircraft, &maintenance, !stations.is_empty()));
        assumed.extend(self.assumptions_on_checks(&aircraft, &maintenance, types.as_deref()));
        if self.programme && !lists.slots.is_empty() {
            assumed.push(
                "each slot has a workload that fits it, and is for none of the checks; name those \
                 in rules/slots.csv"
                    .to_owned(),
            );
        }

        let settings = text::Settings {
            assumed: &assumed,
            turn,
            turn_stated: self.turn_minutes.is_some(),
            maintenance: &maintenance,
            stations_stated: !stations.is_empty(),
            zones: &zones,
            programme: types.as_deref().map(programme::text),
            shortest_slot: lists.slots.iter().map(|slot| slot.end - slot.start).min(),
        };
        let names = if keeps_names {
            legs.iter().map(|leg| leg.designator.clone()).collect()
        } else {
            tables::names(&legs)
        };
        let days: Vec<i32> = legs.iter().map(|leg| day_number(leg.date)).collect();
        let delays = Stated::default().draw(&days, DEFAULT_COUNT, 1);
        let mut files = vec![
            ("airline.toml", settings.text().into_bytes()),
            ("flights.csv", tables::flights(&legs, &names, &aircraft)?),
            ("aircraft.csv", tables::aircraft(&aircraft, &maintenance.counters, self.programme)?),
            ("delays.csv", text::delays(names.iter(), &delays)?),
        ];
        if !lists.slots.is_empty() {
            files.push(("rules/slots.csv", tables::slots(&lists.slots, self.programme)?));
        }
        if let Some(types) = &types {
            files.push(("counters.csv", programme::counters(&aircraft, types)?));
        }
        text::write_new(
            &Vec::from_iter(files.into_iter().map(|(name, text)| (self.out.join(name), text))),
            self.force,
        )?;

        let out = self.out.display();
        // The lists may contradict the schedule or each other, which reading the case finds.
        if !lists.aircraft.is_empty() || !lists.slots.is_empty() {
            tailpact_airline_case::read(&self.out, None)
                .with_context(|| format!("{out} was written, and needs mending"))?;
        }
        let slots = if lists.slots.is_empty() {
            String::new()
        } else {
            format!(" Slots: {}.", lists.slots.len())
        };
        let mut lines = vec![
            account,
            format!("Wrote {count} flights and {} aircraft to {out}.{slots}", aircraft.len()),
        ];
        lines.extend(
            [
                remarks::too_fast(&legs, zone_advice),
                cut_links,
                remarks::imbalance(&legs),
                remarks::lifetime_counters(&lists),
            ]
            .into_iter()
            .flatten(),
        );
        let flown: HashSet<Date> = legs.iter().map(|leg| leg.date).collect();
        let all_dates =
            dates.start().series(jiff::Span::new().days(1)).take_while(|d| dates.contains(d));
        let empty = some_of(all_dates.filter(|date| !flown.contains(date)));
        lines.extend((!empty.is_empty()).then(|| format!("There are no flights on {empty}.")));
        lines.push("Assumed, and marked in airline.toml:".to_owned());
        lines.extend(assumed.iter().map(|line| format!("  - {line}")));
        Ok(lines.join("\n"))
    }

    fn assumptions_on_rotations(&self, legs: &[Leg], turn: i32, fleet: &Fleet) -> Vec<String> {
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
                "{why}, so {} has the fewest aircraft that need no ferry flight; the tail column \
                 keeps {kept} of the source's {known} connections",
                match &fleet.rebuilt[..] {
                    [one] => format!("the fleet {one}"),
                    several => format!("each of the fleets {}", some_of(several)),
                }
            ));
        }
        assumed
    }

    fn assumptions_on_checks(
        &self,
        aircraft: &[Aircraft],
        maintenance: &Maintenance,
        types: Option<&[programme::CheckType]>,
    ) -> Vec<String> {
        let mut assumed = Vec::new();
        if self.stations.is_empty() {
            assumed.push(format!(
                "checks are done at {}{} (--stations)",
                some_of(&maintenance.stations),
                if self.programme {
                    ", and the daily one wherever aircraft stay overnight"
                } else {
                    ""
                }
            ));
        }
        let Use { flying, takeoffs, age } = maintenance.limits;
        let raised = if maintenance.limits == USUAL_LIMITS {
            ""
        } else {
            ", raised so that the tail column can be flown"
        };
        let known = |aircraft: &Aircraft| {
            [
                aircraft.listed.flying_minutes.is_some(),
                aircraft.listed.takeoffs.is_some(),
                aircraft.listed.last_check.is_some(),
            ]
        };
        let counters = match [true, false]
            .map(|is_known| aircraft.iter().flat_map(known).any(|known| known == is_known))
        {
            [true, _] if self.programme => {
                "a listed counter is the A check's; the other counters, "
            }
            [false, _] if self.programme => "counters.csv, ",
            [true, true] => "the counters that no list gives, ",
            [true, false] => "",
            [false, _] => "the counters in aircraft.csv, ",
        };
        assumed.extend([
            types.map_or_else(
                || {
                    format!(
                        "a check is due after {} flying hours, {takeoffs} take-offs or {} \
                         days{raised}",
                        flying / 60,
                        age / 1440
                    )
                },
                programme::assumption,
            ),
            format!("{counters}the work and fee of a check, and the cost of delay are invented"),
            format!(
                "in delays.csv, {}; the scenarios command learns real delays",
                Stated::default()
            ),
        ]);
        assumed
    }
}

/// The schedule's own spelling of each of the airports that `flag` names.
fn as_in_the_schedule<'a>(
    legs: &[Leg],
    flag: &str,
    names: impl Iterator<Item = &'a String>,
) -> Result<Vec<String>> {
    let served: BTreeSet<&String> = legs.iter().map(|leg| &leg.destination).collect();
    let spelling = |name: &String| {
        served.iter().find(|known| same_airport(known, name)).map(|known| known.to_string())
    };
    let names = BTreeSet::from_iter(names);
    let unserved = some_of(
        names
            .iter()
            .filter(|name| spelling(name).is_none())
            .map(|name| format!("{:?}", name.trim().to_ascii_uppercase())),
    );
    ensure!(unserved.is_empty(), "{flag}: no flight lands at {unserved}");
    Ok(names.into_iter().filter_map(spelling).collect())
}
