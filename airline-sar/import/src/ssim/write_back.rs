//! `export ssim`.

use std::{
    collections::{BTreeSet, HashMap, HashSet},
    fs,
    ops::RangeInclusive,
    path::PathBuf,
};

use anyhow::{Context, Result, ensure};
use clap::Args;
use jiff::civil::Date;
use tailpact_input_files::{Output, PlanFile};
use tailpact_service_runtime::print;
use tailpact_shared_model::{MINUTES_PER_DAY, Minute};

use super::{
    edits::Line,
    file::{Choices, File, RECORD_BYTES, TimeMode},
    itinerary::{Itinerary, ShiftOf},
    legs::{unfold, unmoved_itineraries},
    record::{Block, LegRecord, is_fictitious},
};
use crate::{
    folder::tables::names,
    options::{date, day_number, days_after},
    summary::some_of,
};

/// Files that are padded keep their records in blocks of so many.
const BLOCK_RECORDS: usize = 5;
const MAX_DAYS: i32 = 366;

#[derive(Args)]
pub(crate) struct WriteBack {
    /// The schedule that the case was imported from, not packed
    file: PathBuf,
    /// A plan of that case, with retimed flights
    #[arg(long, value_name = "PLAN")]
    plan: PathBuf,
    /// Where to write the schedule with the new times
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// As it was given to import
    #[arg(long, value_name = "CODE")]
    carrier: Option<String>,
    /// As it was given to import
    #[arg(long, value_enum, value_name = "MODE")]
    time_mode: Option<TimeMode>,
}

/// What became of the leg records.
#[derive(Default)]
struct Account {
    moved: usize,
    /// Of those, the ones whose period is longer than the plan.
    beyond: usize,
    added: usize,
}

impl WriteBack {
    pub(crate) fn run(self) -> Result<()> {
        let (name, plan) = (self.file.display(), PlanFile::read(&self.plan)?);
        ensure!(
            !plan.retimed.is_empty(),
            "{} moves no flight; set [retiming] in airline.toml",
            self.plan.display()
        );
        let is_same = fs::canonicalize(&self.out)
            .is_ok_and(|out| fs::canonicalize(&self.file).is_ok_and(|file| file == out));
        ensure!(
            !is_same,
            "--out would replace {name}, whose times the plan counts from; choose another name"
        );
        Output::probe(&self.out)?;
        let choices = Choices {
            carrier: self.carrier.as_deref(),
            local: self.time_mode.map(|mode| mode == TimeMode::Local),
        };
        let (file, dates) = (File::read(&self.file, choices)?, dates_of(&plan)?);
        let legs = unfold(&file.legs, &dates)?.legs;
        let (mut unknown, mut shifts) = (BTreeSet::from_iter(plan.retimed.keys()), HashMap::new());
        for (leg, name) in legs.iter().zip(names(&legs)) {
            let shift = plan.retimed.get(&name).copied().unwrap_or(0);
            ensure!(
                shift.unsigned_abs() < MINUTES_PER_DAY as u32,
                "{name:?} is moved by a day or more"
            );
            unknown.remove(&name);
            if let Some(&stated) = plan.stated_departures.get(&name) {
                ensure!(
                    stated == leg.departure,
                    "{name:?} leaves at {} in that file, but the plan moves it from {stated}; give the file that the case was imported from",
                    leg.departure
                );
            }
            // By both ends, since a leg that passes a fictitious point has a record for each.
            shifts.insert((leg.designator.clone(), leg.origin.clone(), Ok(leg.departure)), shift);
            shifts
                .insert((leg.designator.clone(), leg.destination.clone(), Err(leg.arrival)), shift);
        }
        ensure!(
            unknown.is_empty(),
            "{name} does not have {}; give the file and the flags that the case was imported with",
            some_of(&unknown)
        );

        let bytes = fs::read(&self.file).with_context(|| format!("cannot read {name}"))?;
        let (mark, records) =
            bytes.split_at(if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 });
        let mut shift_of = |leg: &LegRecord, departure: Minute, arrival: Minute| {
            let end = if is_fictitious(&leg.origin) {
                (&leg.destination, Err(arrival))
            } else {
                (&leg.origin, Ok(departure))
            };
            shifts.get(&(leg.designator.clone(), end.0.clone(), end.1)).copied()
        };
        let itineraries = itineraries(records, choices, &unmoved_itineraries(&file.legs));
        let (written, Account { moved, beyond, added }) =
            rewrite(&itineraries, &dates, &mut shift_of)?;
        ensure!(moved > 0, "{name} is packed, or is not plain text; unpack it first");
        let mut output = Output::default();
        output.add(&self.out, &[mark, &written].concat())?;
        output.commit()?;

        let mut said =
            format!("Wrote {}, with new times in {moved} leg records.", self.out.display());
        if beyond > 0 {
            said += &format!(
                "\n{beyond} of them also operate before {} or after {}, and move on those dates too.\nThose dates were not planned: turns there may now be too short, so import and plan them before you publish.",
                dates.start(),
                dates.end()
            );
        }
        if added > 0 {
            said += &format!(
                "\n{added} records were added for flights that move differently from day to day; same_every_day = true avoids that."
            );
        }
        Ok(print(
            &(said
                + "\nAirport slots, tickets that are sold and partners' codeshares are the airline's to clear."),
        )?)
    }
}

/// `import` ends each flight's name with its date, and at times a count.
fn dates_of(plan: &PlanFile) -> Result<RangeInclusive<Date>> {
    let names = plan
        .routes
        .iter()
        .flat_map(|route| &route.flights)
        .chain(&plan.open_flights)
        .chain(plan.retimed.keys());
    let date_of = |name: &String| {
        name.match_indices('-').find_map(|(at, _)| date(name.get(at + 1..at + 11)?).ok())
    };
    let dates = BTreeSet::from_iter(names.filter_map(date_of));
    let (&first, &last) = dates
        .first()
        .zip(dates.last())
        .context("the plan's flights are not named as `import ssim` names them")?;
    ensure!(
        day_number(last) - day_number(first) < MAX_DAYS,
        "the plan's flights span over {MAX_DAYS} days"
    );
    Ok(first..=last)
}

/// All of the file's records, in order.
fn itineraries<'a>(
    bytes: &'a [u8],
    choices: Choices,
    repeating: &HashSet<(&String, &String)>,
) -> Vec<Itinerary<'a>> {
    let (mut all, mut block) = (vec![Itinerary::default()], None);
    for line in lines(bytes) {
        if line.kind() == b'2' {
            block = Some(Block::parse(&line.bytes, choices.local).0);
        }
        let leg = block
            .filter(|_| line.kind() == b'3')
            .and_then(|block| LegRecord::parse(0, &line.bytes, block).ok());
        let goes_on = |last: &Itinerary| {
            b"04".contains(&line.kind()) || leg.as_ref().is_some_and(|leg| last.goes_on_with(leg))
        };
        if !all.last().is_some_and(goes_on) {
            let repeats_period = leg
                .as_ref()
                .is_some_and(|leg| repeating.contains(&(&leg.designator, &leg.itinerary)));
            all.push(Itinerary { repeats_period, ..Itinerary::default() });
        }
        if let Some(last) = all.last_mut() {
            last.legs.extend(leg.map(|leg| (last.lines.len(), leg)));
            last.lines.push(line);
        }
    }
    all
}

fn lines(mut bytes: &[u8]) -> Vec<Line<'_>> {
    let (mut lines, is_end) = (Vec::new(), |byte: &u8| b"\r\n".contains(byte));
    while !bytes.is_empty() {
        let (line, rest) = bytes.split_at(bytes.iter().position(is_end).unwrap_or(bytes.len()));
        let end;
        (end, bytes) = rest.split_at(rest.iter().take_while(|byte| is_end(byte)).count());
        // The tape format has no line ends.
        let length = if line.len() < 2 * RECORD_BYTES { line.len().max(1) } else { RECORD_BYTES };
        let mut records = Vec::from_iter(
            line.chunks(length).map(|record| Line { bytes: record.to_vec(), end: &[] }),
        );
        let last = records.pop().map_or(Vec::new(), |last| last.bytes);
        lines.extend(records.into_iter().chain([Line { bytes: last, end }]));
    }
    lines
}

fn rewrite(
    itineraries: &[Itinerary],
    dates: &RangeInclusive<Date>,
    shift_of: ShiftOf,
) -> Result<(Vec<u8>, Account)> {
    // In UTC mode a record's date can be a day off the local one, and a leg's second half a day more.
    let days = Vec::from_iter(
        (-2..=day_number(*dates.end()) - day_number(*dates.start()) + 2)
            .map(|days| days_after(*dates.start(), days)),
    );
    let mut last_numbers: HashMap<&str, u32> = HashMap::new();
    for (_, leg) in itineraries.iter().flat_map(|itinerary| &itinerary.legs) {
        let last = last_numbers.entry(&leg.designator).or_default();
        *last = leg.itinerary.parse().unwrap_or(0).max(*last);
    }
    let all_lines = || itineraries.iter().flat_map(|itinerary| &itinerary.lines);
    let (padding, usual_end) = (
        all_lines().find(|line| line.bytes.first() == Some(&b'0')),
        all_lines().next().map_or(&[][..], |line| line.end),
    );
    let (mut written, mut account, mut padded_for) = (Vec::new(), Account::default(), 0);
    for itinerary in itineraries {
        let (variants, mut lines) = (itinerary.variants(&days, shift_of)?, Vec::new());
        if itinerary.lines.first().is_some_and(|line| line.kind() == b'5') {
            let over =
                (account.added - std::mem::replace(&mut padded_for, account.added)) % BLOCK_RECORDS;
            lines.extend(
                padding.into_iter().cycle().take((BLOCK_RECORDS - over) % BLOCK_RECORDS).cloned(),
            );
        }
        for (nth, variant) in variants.iter().enumerate() {
            let last = last_numbers.entry(&itinerary.legs[0].1.designator).or_default();
            *last += u32::from(nth > 0);
            let mut moved = itinerary.moved(variant, (nth > 0).then_some(*last))?;
            account.added += if nth > 0 { moved.len() } else { 0 };
            moved
                .iter_mut()
                .filter(|line| line.kind() != b'0')
                .for_each(|line| line.renumber(account.added));
            lines.append(&mut moved);
            for ((_, leg), _) in
                itinerary.legs.iter().zip(&variant.shifts).filter(|&(_, shift)| *shift != 0)
            {
                account.moved += 1;
                account.beyond += usize::from(
                    ![leg.first, leg.last]
                        .iter()
                        .all(|end| end.is_some_and(|date| dates.contains(&date))),
                );
            }
        }
        if variants.is_empty() {
            lines.extend(itinerary.lines.iter().cloned());
            lines
                .iter_mut()
                .filter(|line| line.kind() != b'0')
                .for_each(|line| line.renumber(account.added));
        }
        for (at, line) in lines.iter().enumerate() {
            // A file's last line may have no end, and no longer be the last.
            written.extend(line.bytes.iter().chain(
                if line.end.is_empty() && at + 1 < lines.len() { usual_end } else { line.end },
            ));
        }
    }
    Ok((written, account))
}
