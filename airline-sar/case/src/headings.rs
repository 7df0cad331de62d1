//! Other headings for the columns that several tables have.

pub const ORIGIN: &[&str] = &[
    "origin_airport",
    "from",
    "orig",
    "departure_airport",
    "dep_airport",
    "departure_station",
    "adep",
];
pub const DESTINATION: &[&str] = &[
    "destination_airport",
    "dest",
    "to",
    "arrival_airport",
    "arr_airport",
    "arrival_station",
    "ades",
];
pub const TAIL: &[&str] = &[
    "tail_number",
    "tail_num",
    "tail_no",
    "registration",
    "reg",
    "aircraft_registration",
    "aircraft_id",
];
pub const FLEET: &[&str] =
    &["fleet_type", "subfleet", "aircraft_type", "ac_type", "equipment", "type"];
