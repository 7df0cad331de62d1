//! The tables of rules, which a folder need not have.

use std::path::Path;

use tailpact_input_files::{Column, Reading, Row, Table};
use tailpact_proto::airline::v1 as wire;

use super::{Tables, time_at};
use crate::import::{TAIL, Zones};

const OF_TAIL: Column = Column::required("tail").or(TAIL);
const START: Column = Column::required("start").or(&["from", "start_time"]);
const END: Column = Column::required("end").or(&["to", "until", "end_time"]);
const ANY_AIRPORT: Column = Column::optional("airport").or(&["station", "location", "end_airport"]);

const CONNECTIONS: &[Column] = &[
    Column::required("inbound").or(&["inbound_flight", "from_flight", "from"]),
    Column::required("outbound").or(&["outbound_flight", "to_flight", "to"]),
];
const BANS: &[Column] = &[OF_TAIL, Column::required("airport").or(&["station"])];
const SLOTS: &[Column] = &[OF_TAIL, Column::required("station").or(&["airport"]), START, END];
const OUTAGES: &[Column] = &[OF_TAIL, START, END, ANY_AIRPORT];
const ENDS: &[Column] = &[
    OF_TAIL,
    ANY_AIRPORT,
    Column::optional("flying_hours_left"),
    Column::optional("takeoffs_left").or(&["cycles_left"]),
    Column::optional("days_left"),
];

struct Folder<'a> {
    path: &'a Path,
    tables: &'a Tables,
    reading: &'a mut Reading,
}

pub(super) fn read(path: &Path, tables: &Tables, reading: &mut Reading, case: &mut wire::Case) {
    let mut folder = Folder { path, tables, reading };
    case.connections = folder.rows("connections", CONNECTIONS, connection);
    case.bans = folder.rows("bans", BANS, ban);
    case.slots = folder.rows("slots", SLOTS, slot);
    case.outages = folder.rows("outages", OUTAGES, outage);
    case.ends = folder.rows("ends", ENDS, end);
}

impl Folder<'_> {
    fn rows<T>(
        &mut self,
        field: &str,
        columns: &[Column],
        each: fn(&mut Row, &Zones) -> T,
    ) -> Vec<T> {
        let Some(path) = &Table::find_optional(self.reading, self.path, field) else {
            return Vec::new();
        };
        let Tables { conventions, zones } = self.tables;
        Table { path, field, columns, conventions }.read(self.reading, |row| {
            row.refuse_misspelt_headings();
            each(row, zones)
        })
    }
}

fn connection(row: &mut Row, _: &Zones) -> wire::Connection {
    wire::Connection {
        inbound: row.text("inbound").to_owned(),
        outbound: row.text("outbound").to_owned(),
    }
}

fn ban(row: &mut Row, _: &Zones) -> wire::Ban {
    wire::Ban { tail: row.text("tail").to_owned(), airport: row.text("airport").to_owned() }
}

fn slot(row: &mut Row, zones: &Zones) -> wire::Slot {
    wire::Slot {
        tail: row.text("tail").to_owned(),
        station: row.text("station").to_owned(),
        start: time_at(row, "start", "station", zones).map(Into::into),
        end: time_at(row, "end", "station", zones).map(Into::into),
    }
}

fn outage(row: &mut Row, zones: &Zones) -> wire::Outage {
    let airport = row.text("airport");
    let zone = || match airport {
        "" => Err("a local time needs an airport; name one, or give the time a zone".to_owned()),
        _ => zones.require(airport),
    };
    wire::Outage {
        tail: row.text("tail").to_owned(),
        start: row.time("start", zone).map(Into::into),
        end: row.time("end", zone).map(Into::into),
        airport: airport.to_owned(),
    }
}

fn end(row: &mut Row, _: &Zones) -> wire::End {
    wire::End {
        tail: row.text("tail").to_owned(),
        airport: row.text("airport").to_owned(),
        flying_hours_left: row.if_filled("flying_hours_left", Row::number),
        takeoffs_left: row.if_filled("takeoffs_left", Row::integer),
        days_left: row.if_filled("days_left", Row::number),
    }
}
