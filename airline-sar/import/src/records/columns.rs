//! The headings of on-time records: a plain table's, then those of the BTS layouts.

use tailpact_airline_case::headings::{DESTINATION, ORIGIN, TAIL};
use tailpact_input_files::Column;

pub(super) const COLUMNS: &[Column] = &[
    Column::optional("date").or(&["fl_date", "flight_date"]),
    Column::optional("year"),
    Column::optional("month"),
    Column::optional("day").or(&["day_of_month"]),
    Column::optional("carrier").or(&[
        "op_unique_carrier",
        "unique_carrier",
        "reporting_airline",
        "op_carrier",
        "iata_code_reporting_airline",
        "operating_airline",
        "airline_code",
        "airline",
    ]),
    Column::optional("flight").or(&[
        "flight_number",
        "flight_num",
        "flight_no",
        "op_carrier_fl_num",
        "fl_num",
        "flight_number_reporting_airline",
        "flight_number_operating_airline",
    ]),
    Column::optional("tail").or(TAIL),
    Column::required("origin").or(ORIGIN),
    Column::required("destination").or(DESTINATION),
    Column::required("scheduled_departure").or(&[
        "crs_dep_time",
        "std",
        "sched_dep_time",
        "departure",
    ]),
    Column::required("scheduled_arrival").or(&["crs_arr_time", "sta", "sched_arr_time", "arrival"]),
    Column::optional("scheduled_minutes").or(&["crs_elapsed_time", "scheduled_time"]),
    Column::optional("actual_departure").or(&["dep_time", "departure_time", "atd"]),
    Column::optional("actual_arrival").or(&["arr_time", "arrival_time", "ata"]),
    Column::optional("departure_delay").or(&["dep_delay"]),
    Column::optional("arrival_delay").or(&["arr_delay"]),
    Column::optional("late_aircraft_delay"),
    Column::optional("cancelled").or(&["canceled"]),
    Column::optional("diverted"),
];
