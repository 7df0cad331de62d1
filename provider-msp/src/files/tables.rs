//! The optional tables beside provider.toml.

use std::{collections::BTreeMap, fs, path::Path};

use jiff::tz::TimeZone;
use tailpact_input_files::{Column, Conventions, Reading, Row, Table, split_names};
use tailpact_proto::provider::v1 as wire;
use tailpact_shared_model::{Minute, name_key, same_airport};

pub(crate) const TABLES: [&str; 6] =
    ["people", "roster", "absences", "past_jobs", "needs", "wishes"];

const NAME: Column = Column::required("name").or(&["person", "employee"]);
const LICENCES: Column = Column::optional("licences").or(&["licenses", "licence", "license"]);

const PEOPLE: &[Column] = &[
    NAME,
    Column::required("station").or(&["airport", "base"]),
    LICENCES,
    Column::optional("pattern"),
    Column::optional("pattern_start"),
    Column::optional("contractor_per_hour"),
    Column::optional("overtime_hours"),
    Column::optional("overtime_per_hour"),
    Column::optional("rest_hours"),
    Column::optional("least_hours"),
    Column::optional("most_hours"),
    Column::optional("least_weekly_hours"),
    Column::optional("most_weekly_hours"),
    Column::optional("least_days_on"),
    Column::optional("most_days_on"),
    Column::optional("least_days_off"),
    Column::optional("most_weekends"),
    Column::optional("shifts"),
    Column::optional("most_shifts"),
];
const ROSTER: &[Column] =
    &[NAME, Column::required("date"), Column::required("shift"), Column::optional("overtime")];
const ABSENCES: &[Column] = &[
    NAME,
    Column::optional("date").or(&["first_date", "from"]),
    Column::optional("last_date").or(&["to", "until"]),
    Column::optional("start"),
    Column::optional("end"),
    Column::optional("reason"),
];
const PAST_JOBS: &[Column] = &[
    Column::optional("work").or(&["check"]),
    Column::required("planned_hours"),
    Column::required("actual_hours"),
];
const NEEDS: &[Column] = &[
    Column::optional("station").or(&["airport"]),
    Column::optional("date"),
    Column::required("shift"),
    Column::required("heads").or(&["workers"]),
    LICENCES,
    Column::optional("short_cost"),
    Column::optional("over_cost"),
];
const WISHES: &[Column] = &[
    NAME,
    Column::required("date"),
    Column::required("shift"),
    Column::optional("avoid"),
    Column::optional("cost"),
];

struct Tables<'a> {
    folder: &'a Path,
    conventions: &'a Conventions,
    reading: &'a mut Reading,
}

impl Tables<'_> {
    /// None if there is no such file.
    fn rows<T>(
        &mut self,
        field: &str,
        columns: &[Column],
        each: impl FnMut(&mut Row) -> T,
    ) -> Vec<T> {
        let path = &Table::find(self.reading, self.folder, field);
        match path.symlink_metadata() {
            Ok(_) => Table { path, field, columns, conventions: self.conventions }
                .read_strictly(self.reading, each),
            Err(_) => Vec::new(),
        }
    }
}

pub(super) fn read(
    folder: &Path,
    conventions: &Conventions,
    reading: &mut Reading,
    case: &mut wire::Case,
) {
    let mut tables = Tables { folder, conventions, reading };
    case.people = tables.rows("people", PEOPLE, person);
    case.roster = tables.rows("roster", ROSTER, |row| wire::RosterRow {
        name: row.text("name").to_owned(),
        date: date(row, "date"),
        shift: row.text("shift").to_owned(),
        overtime: row.flag("overtime"),
    });
    case.absences = tables.rows("absences", ABSENCES, |row| absence(row, case));
    case.past_jobs = tables.rows("past_jobs", PAST_JOBS, |row| wire::PastJob {
        work: row.text("work").to_owned(),
        planned_hours: row.number("planned_hours"),
        actual_hours: row.number("actual_hours"),
    });
    case.needs = tables.rows("needs", NEEDS, |row| wire::Need {
        station: row.text("station").to_owned(),
        date: date(row, "date"),
        shift: row.text("shift").to_owned(),
        heads: row.integer("heads"),
        licences: names(row.text("licences")),
        short_cost: row.if_filled("short_cost", Row::number),
        over_cost: row.if_filled("over_cost", Row::number),
    });
    case.wishes = tables.rows("wishes", WISHES, |row| wire::Wish {
        name: row.text("name").to_owned(),
        date: date(row, "date"),
        shift: row.text("shift").to_owned(),
        avoid: row.flag("avoid"),
        cost: row.if_filled("cost", Row::number),
    });
}

/// All are optional, so a slip in a name must not pass for a table that was left out.
pub(super) fn warn_of_unread(folder: &Path, has_people: bool) {
    let known = TABLES.map(|table| Table::find(&mut Reading::default(), folder, table));
    for path in fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_table = name.contains(".csv") || name.ends_with(".xlsx");
        let may_be_meant = has_people || TABLES.iter().any(|table| name.starts_with(&table[..4]));
        if is_table && may_be_meant && !name.starts_with(['.', '~']) && !known.contains(&path) {
            tracing::warn!("{path:?} is not read; the tables here are {}", TABLES.join(", "));
        }
    }
}

/// Empty if the cell is.
fn date(row: &mut Row, column: &str) -> String {
    row.if_filled(column, Row::date).map(|date| date.to_string()).unwrap_or_default()
}

/// They stand between commas or semicolons, or in a cell with neither between spaces.
fn names(cell: &str) -> Vec<String> {
    if cell.contains([',', ';']) {
        split_names(cell)
    } else {
        cell.split_whitespace().map(str::to_owned).collect()
    }
}

fn person(row: &mut Row) -> wire::Person {
    wire::Person {
        name: row.text("name").to_owned(),
        station: row.text("station").to_owned(),
        licences: names(row.text("licences")),
        pattern: names(row.text("pattern")),
        pattern_start: date(row, "pattern_start"),
        contractor_per_hour: row.if_filled("contractor_per_hour", Row::number),
        overtime_hours: row.if_filled("overtime_hours", Row::number),
        overtime_per_hour: row.if_filled("overtime_per_hour", Row::number),
        rest_hours: row.if_filled("rest_hours", Row::number),
        least_hours: row.if_filled("least_hours", Row::number),
        most_hours: row.if_filled("most_hours", Row::number),
        least_weekly_hours: row.if_filled("least_weekly_hours", Row::number),
        most_weekly_hours: row.if_filled("most_weekly_hours", Row::number),
        least_days_on: row.if_filled("least_days_on", Row::integer),
        most_days_on: row.if_filled("most_days_on", Row::integer),
        least_days_off: row.if_filled("least_days_off", Row::integer),
        most_weekends: row.if_filled("most_weekends", Row::integer),

        shifts: names(row.text("shifts")),
        most_shifts: most_shifts(row),
    }
}

fn most_shifts(row: &mut Row) -> BTreeMap<String, i32> {
    let mut limits = BTreeMap::new();
    for item in split_names(row.text("most_shifts")) {
        match item
            .rsplit_once('=')
            .and_then(|(shift, most)| Some((shift.trim(), most.trim().parse().ok()?)))
        {
            Some((shift, most)) if limits.insert(shift.to_owned(), most).is_none() => {}
            Some((shift, _)) => row.fault("most_shifts", format!("{shift:?} is given twice")),
            None => row.fault(
                "most_shifts",
                format!("{item:?} is not a shift and a number, as in \"night=4; late=10\""),
            ),
        }
    }
    limits
}

fn absence(row: &mut Row, case: &wire::Case) -> wire::Absence {
    let name = row.text("name");
    // An unknown person, station or zone is a fault of its own.
    let zone = || {
        let person = case.people.iter().find(|person| name_key(&person.name) == name_key(name));
        let station = case.stations.iter().find(|station| {
            person.is_some_and(|person| same_airport(&person.station, &station.airport))
        });
        Ok(station
            .and_then(|station| TimeZone::get(&station.time_zone).ok())
            .unwrap_or(TimeZone::UTC))
    };
    // A time that cannot be read has its fault already, and must not be taken for one that was left out.
    let or_any = |time: Option<Minute>, row: &Row, column| {
        time.or((!row.text(column).is_empty()).then(Minute::default)).map(Into::into)
    };
    wire::Absence {
        name: name.to_owned(),
        date: date(row, "date"),
        last_date: row
            .if_filled("last_date", Row::end_date)
            .map(|date| date.to_string())
            .unwrap_or_default(),
        start: or_any(row.if_filled("start", |row, column| row.time(column, zone)), row, "start"),
        end: or_any(row.if_filled("end", |row, column| row.end_time(column, zone)), row, "end"),
    }
}
