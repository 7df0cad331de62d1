//! Written by released/make_api.py.

use serde::{Deserialize, Serialize};
use std::{
    borrow::Cow, collections::BTreeMap, fmt::Debug, fmt::Display, hash::Hash, iter::Sum, ops::Add,
    ops::AddAssign, ops::Deref, ops::Mul, ops::Range, ops::RangeInclusive, ops::Sub,
    ops::SubAssign, panic::RefUnwindSafe, panic::UnwindSafe, str::FromStr,
};
use tailpact_proto::exchange::v1 as exchange;
use tailpact_shared_model::{
    Answer, Choice, Enquiry, Fault, FaultKind, Faults, MAX_HORIZON_MINUTES, MAX_WORKLOAD_HOURS,
    MINUTES_PER_DAY, Minute, Money, Outlook, Proposal, Quote, Reply, SLOT_MINUTES, Scenarios,
    StationOutlook, Visit, WorkOrder, WorkOutlook, WorkPackage, airport_key, name_key,
    same_airport, two_decimals,
};

fn answer_shape(it: Answer) {
    let Answer(field0) = it;
    let _: Vec<tailpact_shared_model::Reply> = field0;
}

const _: fn(&Answer) -> Option<Vec<&[i32]>> = Answer::ready_times;
const _: fn(&Answer, &Proposal) -> exchange::Answer = Answer::to_wire;
const _: fn(&Answer, &Proposal) -> Vec<exchange::Overload> = Answer::overloads;

fn reply_shape(it: Reply) {
    match it {
        Reply::Ready(field0) => {
            let _: Vec<i32> = field0;
        }
        Reply::Refused(field0) => {
            let _: String = field0;
        }
    }
}

const _: fn(&str) -> tailpact_shared_model::Reply = Reply::proved_refusal;
const _: fn(&tailpact_shared_model::Reply) -> bool = Reply::is_proved_refusal;

fn choice_shape(it: Choice) {
    let Choice(field0) = it;
    let _: &'static [&'static str] = field0;
}

const _: fn(Choice, Option<String>) -> i32 = Choice::number;

fn choice_check(it: Choice, field: impl Display, number: i32, faults: &mut Faults) {
    Choice::check(it, field, number, faults)
}

fn fault_shape(it: Fault) {
    let Fault { kind, field, message, .. } = it;
    let _: FaultKind = kind;
    let _: String = field;
    let _: String = message;
}

fn fault_kind_shape(it: FaultKind) {
    match it {
        FaultKind::Missing => {}
        FaultKind::Malformed => {}
        FaultKind::OutOfRange => {}
        FaultKind::Duplicate => {}
        FaultKind::Unknown => {}
        FaultKind::Conflict => {}
        FaultKind::Unreadable => {}
        _ => {}
    }
}

const _: fn(FaultKind) -> &'static str = FaultKind::code;

fn faults_add(it: &mut Faults, kind: FaultKind, field: impl Display, message: impl Into<String>) {
    Faults::add(it, kind, field, message)
}

fn faults_covers(it: &Faults, field: impl Display) -> bool {
    Faults::covers(it, field)
}

fn faults_number<T: PartialOrd + Copy + Display>(
    it: &mut Faults,
    field: impl Display,
    value: Option<T>,
    range: RangeInclusive<T>,
) -> T {
    Faults::number::<T>(it, field, value, range)
}

fn faults_name(it: &mut Faults, field: impl Display, name: &str) -> bool {
    Faults::name(it, field, name)
}

fn faults_moment(it: &mut Faults, field: impl Display, time: Option<Minute>) -> Option<Minute> {
    Faults::moment(it, field, time)
}

const _: fn(&mut Faults, &str, Option<Minute>, Option<Minute>) -> Option<(Minute, Minute)> =
    Faults::span;
const _: fn(Faults, &str) -> Faults = Faults::within;
const _: fn(&mut Faults, Faults) = Faults::extend;
const _: fn(&Faults) -> &[Fault] = Faults::list;
const _: fn(&Faults) -> bool = Faults::is_cut_short;

fn faults_and<T>(it: Faults, later: Result<T, Faults>) -> Result<T, Faults> {
    Faults::and::<T>(it, later)
}

fn faults_or<T>(it: Faults, value: T) -> Result<T, Faults> {
    Faults::or::<T>(it, value)
}

fn faults_time(
    it: &mut Faults,
    field: impl Display,
    time: Option<prost_types::Timestamp>,
) -> Option<Minute> {
    Faults::time(it, field, time)
}

fn faults_time_if_given(
    it: &mut Faults,
    field: impl Display,
    time: Option<prost_types::Timestamp>,
) -> Option<Minute> {
    Faults::time_if_given(it, field, time)
}

const _: fn(
    &mut Faults,
    &str,
    Option<prost_types::Timestamp>,
    Option<prost_types::Timestamp>,
) -> Option<(Minute, Minute)> = Faults::period;

const _: Money = Money::ZERO;
const _: Money = Money::MAX;
const _: f64 = Money::MAX_RATE;
const _: fn(f64) -> Money = Money::new;
const _: fn(Money) -> f64 = Money::amount;
const _: fn(Money) -> f64 = Money::to_the_cent;
const _: fn(Money, f64) -> Money = Money::plus_percent;

const _: fn(f64) -> f64 = two_decimals;
const _: fn(&str) -> Cow<'_, str> = airport_key;
const _: fn(&str) -> Cow<'_, str> = name_key;
const _: fn(&str, &str) -> bool = same_airport;

fn outlook_shape(it: Outlook) {
    let Outlook(field0) = it;
    let _: Vec<StationOutlook> = field0;
}

fn quote_shape(it: Quote) {
    let Quote { workload_hours, window, turnaround } = it;
    let _: f64 = workload_hours;
    let _: i32 = window;
    let _: i32 = turnaround;
}

const _: i32 = SLOT_MINUTES;

fn station_outlook_shape(it: StationOutlook) {
    let StationOutlook { station, quotes, start, room, room_ceiling } = it;
    let _: String = station;
    let _: Vec<Quote> = quotes;
    let _: Minute = start;
    let _: Vec<f64> = room;
    let _: f64 = room_ceiling;
}

fn station_outlook_quotes_for(
    it: &StationOutlook,
    workload_hours: f64,
) -> impl Iterator<Item = &Quote> {
    StationOutlook::quotes_for(it, workload_hours)
}

const _: fn(&StationOutlook, &Quote) -> f64 = StationOutlook::share;
const _: fn(Minute, Minute, i32) -> Range<usize> = StationOutlook::slots;
const _: fn(&StationOutlook, &[Visit]) -> Vec<f64> = StationOutlook::load;

const _: f64 = MAX_WORKLOAD_HOURS;

fn proposal_shape(it: Proposal) {
    let Proposal { visits, scenarios, horizon } = it;
    let _: Vec<Visit> = visits;
    let _: Scenarios = scenarios;
    let _: (Minute, Minute) = horizon;
}

const _: fn(Vec<Visit>, Scenarios) -> Result<Proposal, Faults> = Proposal::new;
const _: fn(&Proposal, &Proposal) -> bool = Proposal::same_requests;

fn visit_shape(it: Visit) {
    let Visit { tail, station, arrival, due, workload_hours, landed, deadline } = it;
    let _: String = tail;
    let _: String = station;
    let _: Minute = arrival;
    let _: Minute = due;
    let _: f64 = workload_hours;
    let _: Vec<i32> = landed;
    let _: Option<Minute> = deadline;
}

const _: fn(&Visit, &Visit) -> bool = Visit::same_request;

const _: usize = Scenarios::MAX;
const _: fn(usize, &[f64], &str, &mut Faults) -> Scenarios = Scenarios::new;
const _: fn(&Scenarios) -> usize = Scenarios::count;
const _: fn(&Scenarios) -> bool = Scenarios::equally_likely;

fn scenarios_probabilities(it: &Scenarios) -> impl Iterator<Item = f64> {
    Scenarios::probabilities(it)
}

fn scenarios_mean<T: Into<f64>>(it: &Scenarios, figures: impl IntoIterator<Item = T>) -> f64 {
    Scenarios::mean::<T>(it, figures)
}

const _: fn(&Scenarios, Minute, &[i32]) -> Minute = Scenarios::mean_time;
const _: fn(&Scenarios) -> Vec<f64> = Scenarios::stated_weights;

const _: i32 = MAX_HORIZON_MINUTES;
const _: i32 = MINUTES_PER_DAY;

const _: Minute = Minute::NEVER;
const _: fn(jiff::Timestamp) -> Minute = Minute::containing;
const _: fn(Minute) -> jiff::Timestamp = Minute::timestamp;
const _: fn(Minute, i32) -> Minute = Minute::floor;

fn enquiry_shape(it: Enquiry) {
    let Enquiry { workload_hours, work, .. } = it;
    let _: f64 = workload_hours;
    let _: WorkPackage = work;
}

fn work_order_shape(it: WorkOrder) {
    let WorkOrder { proposal, packages, enquiries, .. } = it;
    let _: Proposal = proposal;
    let _: Vec<Option<WorkPackage>> = packages;
    let _: Vec<Enquiry> = enquiries;
}

const _: fn(Proposal, Vec<Option<WorkPackage>>, Vec<Enquiry>) -> Result<WorkOrder, Faults> =
    WorkOrder::new;
const _: fn(&WorkOrder, usize) -> Option<&WorkPackage> = WorkOrder::package;
const _: fn(&WorkOrder) -> bool = WorkOrder::is_plain;
const _: fn(&WorkOrder, &WorkOrder) -> bool = WorkOrder::same_requests;

fn work_package_shape(it: WorkPackage) {
    let WorkPackage { checks, tasks, max_team, licences, hangar, .. } = it;
    let _: Vec<String> = checks;
    let _: Vec<String> = tasks;
    let _: Option<i32> = max_team;
    let _: BTreeMap<String, i32> = licences;
    let _: bool = hangar;
}

const _: i32 = WorkPackage::MAX_TEAM;
const _: fn(&WorkPackage) -> bool = WorkPackage::is_plain;
const _: fn(&WorkPackage, &WorkPackage) -> bool = WorkPackage::same_needs;

fn answer_impls(
    it: Answer,
) -> impl Clone
+ Debug
+ PartialEq
+ RefUnwindSafe
+ Send
+ Serialize
+ Sync
+ Unpin
+ UnwindSafe
+ for<'any> TryFrom<(exchange::Answer, &'any Proposal), Error = Faults> {
    it
}

fn answer_impls_2<'de>(it: Answer) -> impl Deserialize<'de> {
    it
}

fn choice_impls(
    it: Choice,
) -> impl Clone + Copy + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn enquiry_impls(
    it: Enquiry,
) -> impl Clone
+ Debug
+ Default
+ PartialEq
+ RefUnwindSafe
+ Send
+ Serialize
+ Sync
+ Unpin
+ UnwindSafe {
    it
}

fn enquiry_impls_2<'de>(it: Enquiry) -> impl Deserialize<'de> {
    it
}

fn fault_impls(
    it: Fault,
) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn fault_kind_impls(
    it: FaultKind,
) -> impl Clone + Copy + Debug + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn faults_impls(
    it: Faults,
) -> impl Clone
+ Debug
+ Default
+ Display
+ RefUnwindSafe
+ Send
+ Sync
+ Unpin
+ UnwindSafe
+ std::error::Error {
    it
}

fn minute_impls(
    it: Minute,
) -> impl Add<i32, Output = Minute>
+ Clone
+ Copy
+ Debug
+ Default
+ Display
+ Eq
+ FromStr<Err = String>
+ Hash
+ Ord
+ PartialEq
+ PartialOrd
+ RefUnwindSafe
+ Send
+ Serialize
+ Sub<Output = i32>
+ Sub<i32, Output = Minute>
+ Sync
+ TryFrom<prost_types::Timestamp, Error = String>
+ Unpin
+ UnwindSafe {
    it
}

fn minute_impls_2<'de>(it: Minute) -> impl Deserialize<'de> {
    it
}

fn money_impls(
    it: Money,
) -> impl Add<Output = Money>
+ AddAssign
+ Clone
+ Copy
+ Debug
+ Default
+ Eq
+ Mul<i64, Output = Money>
+ Ord
+ PartialEq
+ PartialOrd
+ RefUnwindSafe
+ Send
+ Serialize
+ Sub<Output = Money>
+ SubAssign
+ Sum
+ Sync
+ Unpin
+ UnwindSafe {
    it
}

fn money_impls_2<'de>(it: Money) -> impl Deserialize<'de> {
    it
}

fn outlook_impls(
    it: Outlook,
) -> impl Clone
+ Debug
+ Default
+ PartialEq
+ RefUnwindSafe
+ Send
+ Sync
+ TryFrom<exchange::Outlook, Error = Faults>
+ Unpin
+ UnwindSafe {
    it
}

fn proposal_impls(
    it: Proposal,
) -> impl Clone
+ Debug
+ PartialEq
+ RefUnwindSafe
+ Send
+ Serialize
+ Sync
+ TryFrom<exchange::Proposal, Error = Faults>
+ Unpin
+ UnwindSafe {
    it
}

fn proposal_impls_2<'de>(it: Proposal) -> impl Deserialize<'de> {
    it
}

fn quote_impls(
    it: Quote,
) -> impl Clone + Copy + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn scenarios_impls(
    it: Scenarios,
) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe {
    it
}

fn scenarios_impls_2<'de>(it: Scenarios) -> impl Deserialize<'de> {
    it
}

fn station_outlook_impls(
    it: StationOutlook,
) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe {
    it
}

fn visit_impls(
    it: Visit,
) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe {
    it
}

fn visit_impls_2<'de>(it: Visit) -> impl Deserialize<'de> {
    it
}

fn work_order_impls(
    it: WorkOrder,
) -> impl Clone
+ Debug
+ Deref<Target = Proposal>
+ From<Proposal>
+ PartialEq
+ RefUnwindSafe
+ Send
+ Sync
+ TryFrom<exchange::Proposal, Error = Faults>
+ Unpin
+ UnwindSafe {
    it
}

fn work_package_impls(
    it: WorkPackage,
) -> impl Clone
+ Debug
+ Default
+ PartialEq
+ RefUnwindSafe
+ Send
+ Serialize
+ Sync
+ Unpin
+ UnwindSafe {
    it
}

fn work_package_impls_2<'de>(it: WorkPackage) -> impl Deserialize<'de> {
    it
}

fn exchange_outlook_impls(
    it: exchange::Outlook,
) -> impl for<'any> From<&'any Outlook> + for<'any> From<&'any WorkOutlook> {
    it
}

fn exchange_proposal_impls(
    it: exchange::Proposal,
) -> impl for<'any> From<&'any Proposal> + for<'any> From<&'any WorkOrder> {
    it
}

fn exchange_work_package_impls(
    it: exchange::WorkPackage,
) -> impl for<'any> From<&'any WorkPackage> {
    it
}

fn prost_types_timestamp_impls(it: prost_types::Timestamp) -> impl From<Minute> {
    it
}

fn tailpact_shared_model_reply_impls(
    it: tailpact_shared_model::Reply,
) -> impl Clone + Debug + PartialEq + RefUnwindSafe + Send + Serialize + Sync + Unpin + UnwindSafe {
    it
}

fn tailpact_shared_model_reply_impls_2<'de>(
    it: tailpact_shared_model::Reply,
) -> impl Deserialize<'de> {
    it
}
