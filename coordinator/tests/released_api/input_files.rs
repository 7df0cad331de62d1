//! Written by released/make_api.py.

use jiff::{civil::Date, tz::TimeZone};
use serde::{Deserialize, Serialize};
use std::{
    collections::BTreeMap, fmt::Debug, fmt::Display, panic::RefUnwindSafe, panic::UnwindSafe,
    path::Path, path::PathBuf, str::FromStr,
};
use tailpact_input_files::{
    AirlineCosts, Column, ColumnMapping, Conventions, DateOrder, DecimalMark, ExpectedWork,
    InputError, Output, PlanFerry, PlanFile, PlanRoute, PlanVisit, ProviderCosts, Reading, Row,
    RuleTables, Section, Table, TextEncoding, VisitRecord, VisitsFile, Zone, guard_formula,
    toml_string,
};
use tailpact_proto::{airline::v1 as airline, provider::v1 as provider};
use tailpact_shared_model::{Answer, Faults, Minute, Proposal, WorkOrder};

const _: fn(&str) -> String = guard_formula;

const _: fn(&Path) -> std::io::Result<()> = Output::probe;
const _: fn(&mut Output, &Path, &[u8]) -> std::io::Result<()> = Output::add;

fn output_add_json(it: &mut Output, path: &Path, value: &impl Serialize) -> std::io::Result<()> {
    Output::add_json(it, path, value)
}

const _: fn(Output) -> std::io::Result<()> = Output::commit;

fn airline_costs_shape(it: AirlineCosts) {
    let AirlineCosts {
        delay_cost,
        check_cost,
        change_cost,
        interval_cost,
        retiming_cost,
        flying_cost,
        ferry_cost,
        fleet_cost,
        cancel_cost,
        break_cost,
        price_cost,
        airline_cost,
        propagated_minutes,
        lower_bound,
        ..
    } = it;
    let _: Option<f64> = delay_cost;
    let _: Option<f64> = check_cost;
    let _: Option<f64> = change_cost;
    let _: Option<f64> = interval_cost;
    let _: Option<f64> = retiming_cost;
    let _: Option<f64> = flying_cost;
    let _: Option<f64> = ferry_cost;
    let _: Option<f64> = fleet_cost;
    let _: Option<f64> = cancel_cost;
    let _: Option<f64> = break_cost;
    let _: Option<f64> = price_cost;
    let _: Option<f64> = airline_cost;
    let _: Option<f64> = propagated_minutes;
    let _: Option<f64> = lower_bound;
}

fn plan_file_shape(it: PlanFile) {
    let PlanFile {
        status,
        rounds,
        now,
        airline,
        provider,
        providers,
        open_flights,
        retimed,
        stated_departures,
        ferries,
        routes,
        visits,
        ..
    } = it;
    let _: Option<String> = status;
    let _: Option<u32> = rounds;
    let _: Option<Minute> = now;
    let _: Option<AirlineCosts> = airline;
    let _: Option<ProviderCosts> = provider;
    let _: BTreeMap<String, ProviderCosts> = providers;
    let _: Vec<String> = open_flights;
    let _: BTreeMap<String, i32> = retimed;
    let _: BTreeMap<String, Minute> = stated_departures;
    let _: Vec<PlanFerry> = ferries;
    let _: Vec<PlanRoute> = routes;
    let _: Vec<PlanVisit> = visits;
}

const _: fn(PlanFile, &provider::Plan) -> PlanFile = PlanFile::with_staffing;
const _: fn(PlanFile, &Proposal) -> PlanFile = PlanFile::with_proposal;
const _: fn(PlanFile, &WorkOrder) -> PlanFile = PlanFile::with_order;
const _: fn(&Path) -> Result<PlanFile, InputError> = PlanFile::read;

fn provider_costs_shape(it: ProviderCosts) {
    let ProviderCosts { labour_cost, late_cost, change_cost, provider_cost, income, .. } = it;
    let _: Option<f64> = labour_cost;
    let _: Option<f64> = late_cost;
    let _: Option<f64> = change_cost;
    let _: Option<f64> = provider_cost;
    let _: Option<f64> = income;
}

fn plan_ferry_shape(it: PlanFerry) {
    let PlanFerry { flight, origin, destination, departure, arrival, .. } = it;
    let _: String = flight;
    let _: String = origin;
    let _: String = destination;
    let _: Minute = departure;
    let _: Minute = arrival;
}

fn plan_route_shape(it: PlanRoute) {
    let PlanRoute { tail, flights, .. } = it;
    let _: String = tail;
    let _: Vec<String> = flights;
}

fn plan_visit_shape(it: PlanVisit) {
    let PlanVisit {
        tail,
        station,
        after,
        provider,
        checks,
        tasks,
        arrival,
        due,
        team,
        start,
        past,
        ..
    } = it;
    let _: String = tail;
    let _: String = station;
    let _: Option<String> = after;
    let _: String = provider;
    let _: Vec<String> = checks;
    let _: Vec<String> = tasks;
    let _: Option<Minute> = arrival;
    let _: Minute = due;
    let _: Option<i32> = team;
    let _: Option<Minute> = start;
    let _: bool = past;
}

fn input_error_both<A, B>(
    first: Result<A, InputError>,
    second: Result<B, InputError>,
) -> Result<(A, B), InputError> {
    InputError::both::<A, B>(first, second)
}

fn reading_lines(
    it: &mut Reading,
    path: &Path,
    field: &str,
    each: impl FnMut(usize, &[u8]) -> Vec<(&'static str, String)>,
) {
    Reading::lines(it, path, field, each)
}

fn reading_finish<T>(it: Reading, validated: Result<T, Faults>) -> Result<T, InputError> {
    Reading::finish::<T>(it, validated)
}

fn reading_settings<T>(
    it: &mut Reading,
    path: &Path,
    field: &str,
    read: impl FnOnce(&mut Section<'_, '_>) -> T,
) -> Option<T> {
    Reading::settings::<T>(it, path, field, read)
}

fn section_integer<'a>(it: &mut Section<'a, '_>, key: &str) -> Option<i32> {
    Section::integer(it, key)
}

fn section_number<'a>(it: &mut Section<'a, '_>, key: &str) -> Option<f64> {
    Section::number(it, key)
}

fn section_text<'a>(it: &mut Section<'a, '_>, key: &str) -> Option<String> {
    Section::text(it, key)
}

fn section_flag<'a>(it: &mut Section<'a, '_>, key: &str) -> Option<bool> {
    Section::flag(it, key)
}

fn section_parsed<'a, T: FromStr<Err = String>>(it: &mut Section<'a, '_>, key: &str) -> Option<T> {
    Section::parsed::<T>(it, key)
}

fn section_parsed_by_name<'a, T: FromStr<Err = String>>(
    it: &mut Section<'a, '_>,
    key: &str,
) -> Vec<(String, T)> {
    Section::parsed_by_name::<T>(it, key)
}

fn section_integers_by_name<'a>(it: &mut Section<'a, '_>, key: &str) -> Vec<(String, i32)> {
    Section::integers_by_name(it, key)
}

fn section_numbers_by_name<'a>(it: &mut Section<'a, '_>, key: &str) -> Vec<(String, f64)> {
    Section::numbers_by_name(it, key)
}

fn section_numbers<'a>(it: &mut Section<'a, '_>, key: &str) -> Vec<f64> {
    Section::numbers(it, key)
}

fn section_texts<'a>(it: &mut Section<'a, '_>, key: &str) -> Vec<String> {
    Section::texts(it, key)
}

fn section_some_texts<'a>(it: &mut Section<'a, '_>, key: &str) -> Vec<String> {
    Section::some_texts(it, key)
}

fn section_numbers_by_integer<'a>(it: &mut Section<'a, '_>, key: &str) -> Vec<(i32, f64)> {
    Section::numbers_by_integer(it, key)
}

fn section_section<'a, T>(
    it: &mut Section<'a, '_>,
    key: &str,
    read: impl FnOnce(&mut Section<'_, '_>) -> T,
) -> Option<T> {
    Section::section::<T>(it, key, read)
}

fn section_sections<'a, T: Default>(
    it: &mut Section<'a, '_>,
    key: &str,
    field: &str,
    read: impl FnMut(&mut Section<'_, '_>) -> T,
) -> Vec<T> {
    Section::sections::<T>(it, key, field, read)
}

const _: fn(&str) -> String = toml_string;

fn expected_work_shape<'a>(it: ExpectedWork<'a>) {
    let ExpectedWork { checks, standard_minutes, stations, teams, .. } = it;
    let _: Vec<(f64, i32)> = checks;
    let _: i32 = standard_minutes;
    let _: Vec<(&'a str, &'a str, f64)> = stations;
    let _: Vec<(Option<i32>, BTreeMap<String, i32>)> = teams;
}

fn expected_work_starter_provider(it: &ExpectedWork<'_>) -> String {
    ExpectedWork::starter_provider(it)
}

const fn column_required(name: &'static str) -> Column {
    Column::required(name)
}

const fn column_optional(name: &'static str) -> Column {
    Column::optional(name)
}

const fn column_or(it: Column, synonyms: &'static [&'static str]) -> Column {
    Column::or(it, synonyms)
}

const _: fn(ColumnMapping, &str) -> ColumnMapping = ColumnMapping::with_main_table;

fn conventions_shape(it: Conventions) {
    let Conventions { time_zone, date_order, decimal_mark, encoding, from_flags, columns, .. } = it;
    let _: Option<Zone> = time_zone;
    let _: Option<DateOrder> = date_order;
    let _: Option<DecimalMark> = decimal_mark;
    let _: Option<TextEncoding> = encoding;
    let _: bool = from_flags;
    let _: Vec<ColumnMapping> = columns;
}

const _: fn(&mut Section<'_, '_>) -> Conventions = Conventions::read;
const _: fn(&Conventions, &mut Reading) = Conventions::require_columns_applied;
const _: fn(&Conventions, &str, &str) -> String = Conventions::naming;
const _: fn(&Conventions, &str) -> String = Conventions::setting;

fn date_order_shape(it: DateOrder) {
    match it {
        DateOrder::DayFirst => {}
        DateOrder::MonthFirst => {}
        _ => {}
    }
}

fn decimal_mark_shape(it: DecimalMark) {
    match it {
        DecimalMark::Point => {}
        DecimalMark::Comma => {}
        _ => {}
    }
}

fn row_has<'a>(it: &Row<'a>, column: &str) -> bool {
    Row::has(it, column)
}

fn row_text<'a>(it: &Row<'a>, column: &str) -> &'a str {
    Row::text(it, column)
}

fn row_integer<'a>(it: &mut Row<'a>, column: &str) -> Option<i32> {
    Row::integer(it, column)
}

fn row_number<'a>(it: &mut Row<'a>, column: &str) -> Option<f64> {
    Row::number(it, column)
}

fn row_flag<'a>(it: &mut Row<'a>, column: &str) -> bool {
    Row::flag(it, column)
}

fn row_if_filled<'a, T>(
    it: &mut Row<'a>,
    column: &str,
    get: impl FnOnce(&mut Row<'a>, &str) -> Option<T>,
) -> Option<T> {
    Row::if_filled::<T>(it, column, get)
}

fn row_date<'a>(it: &mut Row<'a>, column: &str) -> Option<Date> {
    Row::date(it, column)
}

fn row_time<'a>(
    it: &mut Row<'a>,
    column: &str,
    local: impl FnOnce() -> Result<TimeZone, String>,
) -> Option<Minute> {
    Row::time(it, column, local)
}

fn row_rounded_time<'a>(
    it: &mut Row<'a>,
    column: &str,
    local: impl FnOnce() -> Result<TimeZone, String>,
) -> Option<Minute> {
    Row::rounded_time(it, column, local)
}

fn row_how_to_name<'a>(it: &Row<'a>, column: &str) -> String {
    Row::how_to_name(it, column)
}

fn row_other_integers<'a>(it: &mut Row<'a>, field: &str) -> Vec<i32> {
    Row::other_integers(it, field)
}

fn row_unread_headings<'a>(it: &Row<'a>) -> impl Iterator<Item = &'a str> {
    Row::unread_headings(it)
}

fn row_fault<'a>(it: &mut Row<'a>, column: &str, cause: String) {
    Row::fault(it, column, cause)
}

fn rule_tables_within<'a, T>(
    company: &'a Path,
    conventions: &'a Conventions,
    reading: &'a mut Reading,
    read: impl FnOnce(&mut RuleTables<'a>) -> T,
) -> T {
    RuleTables::within::<T>(company, conventions, reading, read)
}

fn rule_tables_rows<'a, T>(
    it: &mut RuleTables<'a>,
    field: &'a str,
    columns: &[Column],
    each: impl FnMut(&mut Row<'_>) -> T,
) -> Vec<T> {
    RuleTables::rows::<T>(it, field, columns, each)
}

fn table_shape<'a>(it: Table<'a>) {
    let Table { path, field, columns, conventions } = it;
    let _: &'a Path = path;
    let _: &'a str = field;
    let _: &'a [Column] = columns;
    let _: &'a Conventions = conventions;
}

fn table_find(reading: &mut Reading, folder: &Path, name: &str) -> PathBuf {
    Table::find(reading, folder, name)
}

fn table_read<T>(
    it: &Table<'_>,
    reading: &mut Reading,
    each: impl FnMut(&mut Row<'_>) -> T,
) -> Vec<T> {
    Table::read::<T>(it, reading, each)
}

fn table_scan(it: &Table<'_>, reading: &mut Reading, each: impl FnMut(&mut Row<'_>)) {
    Table::scan(it, reading, each)
}

fn zone_shape(it: Zone) {
    match it {
        Zone::Local => {}
        Zone::Named(field0) => {
            let _: TimeZone = field0;
        }
        _ => {}
    }
}

fn visit_record_shape(it: VisitRecord) {
    let VisitRecord { team, start, .. } = it;
    let _: Option<i32> = team;
    let _: Option<Minute> = start;
}

fn visits_file_shape(it: VisitsFile) {
    let VisitsFile { status, rounds, visits, provider, .. } = it;
    let _: Option<String> = status;
    let _: Option<u32> = rounds;
    let _: Vec<VisitRecord> = visits;
    let _: Option<ProviderCosts> = provider;
}

const _: fn(&Proposal, Option<&Answer>) -> VisitsFile = VisitsFile::new;
const _: fn(&WorkOrder, Option<&Answer>) -> VisitsFile = VisitsFile::of_order;
const _: fn(&Path) -> Result<Proposal, InputError> = VisitsFile::read_proposal;
const _: fn(&Path) -> Result<WorkOrder, InputError> = VisitsFile::read_order;

fn airline_costs_impls(
    it: AirlineCosts,
) -> impl Clone + Copy + Debug + Default + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe
{
    it
}

fn airline_costs_impls_2<'de>(it: AirlineCosts) -> impl Deserialize<'de> {
    it
}

fn column_impls(
    it: Column,
) -> impl Clone + Copy + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn column_mapping_impls(
    it: ColumnMapping,
) -> impl Clone + FromStr<Err = String> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn conventions_impls(
    it: Conventions,
) -> impl Clone + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn date_order_impls(
    it: DateOrder,
) -> impl Clone
+ Copy
+ Debug
+ Eq
+ FromStr<Err = String>
+ PartialEq
+ RefUnwindSafe
+ Send
+ Sync
+ Unpin
+ UnwindSafe {
    it
}

fn decimal_mark_impls(
    it: DecimalMark,
) -> impl Clone
+ Copy
+ Debug
+ Eq
+ FromStr<Err = String>
+ PartialEq
+ RefUnwindSafe
+ Send
+ Sync
+ Unpin
+ UnwindSafe {
    it
}

fn expected_work_impls<'a>(
    it: ExpectedWork<'a>,
) -> impl Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn input_error_impls(
    it: InputError,
) -> impl Debug + Display + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error {
    it
}

fn output_impls(it: Output) -> impl Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn plan_ferry_impls(
    it: PlanFerry,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe {
    it
}

fn plan_ferry_impls_2<'de>(it: PlanFerry) -> impl Deserialize<'de> {
    it
}

fn plan_file_impls(
    it: PlanFile,
) -> impl Clone
+ Debug
+ Default
+ From<airline::Plan>
+ RefUnwindSafe
+ Send
+ Serialize
+ Sync
+ Unpin
+ UnwindSafe {
    it
}

fn plan_route_impls(
    it: PlanRoute,
) -> impl Clone + Debug + Default + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe {
    it
}

fn plan_route_impls_2<'de>(it: PlanRoute) -> impl Deserialize<'de> {
    it
}

fn plan_visit_impls(
    it: PlanVisit,
) -> impl Clone
+ Debug
+ Default
+ From<airline::PlannedVisit>
+ RefUnwindSafe
+ Send
+ Serialize
+ Sync
+ Unpin
+ UnwindSafe {
    it
}

fn plan_visit_impls_2<'de>(it: PlanVisit) -> impl Deserialize<'de>
where
    PlanVisit: Default,
{
    it
}

fn provider_costs_impls(
    it: ProviderCosts,
) -> impl Clone
+ Copy
+ Debug
+ Default
+ From<provider::Costs>
+ RefUnwindSafe
+ Send
+ Serialize
+ Sync
+ Unpin
+ UnwindSafe {
    it
}

fn provider_costs_impls_2<'de>(it: ProviderCosts) -> impl Deserialize<'de> {
    it
}

fn reading_impls(it: Reading) -> impl Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn row_impls<'a>(it: Row<'a>) -> impl Unpin {
    it
}

fn rule_tables_impls<'a>(it: RuleTables<'a>) -> impl RefUnwindSafe + Send + Sync + Unpin {
    it
}

fn section_impls<'a, 'r>(it: Section<'a, 'r>) -> impl RefUnwindSafe + Send + Sync + Unpin {
    it
}

fn table_impls<'a>(it: Table<'a>) -> impl RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn text_encoding_impls(
    it: TextEncoding,
) -> impl Clone + Copy + FromStr<Err = String> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn visit_record_impls(
    it: VisitRecord,
) -> impl Debug + Default + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe {
    it
}

fn visits_file_impls(
    it: VisitsFile,
) -> impl Debug + Default + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe {
    it
}

fn zone_impls(
    it: Zone,
) -> impl Clone + FromStr<Err = String> + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn airline_flight_impls(it: airline::Flight) -> impl for<'any> From<&'any PlanFerry> {
    it
}
