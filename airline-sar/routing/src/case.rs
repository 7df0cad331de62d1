//! A case that borrows its names, without levers or re-planning. [`input`] has those, and says what each field means.

use std::collections::BTreeMap;

use tailpact_shared_model::{FaultKind, Faults, Minute, filled};

pub use crate::input::{DelayTier, EndSettings, RetimingSettings};
use crate::{input, model::Problem};

impl Problem {
    /// Checks `case`, and lists all that is wrong with it, each fault with the path of its field.
    pub fn new(case: &Case) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        if case.settings.is_none() {
            faults.add(FaultKind::Missing, "settings", "is required");
        }
        faults.and(Self::validated(&case.owned(), None))
    }
}

trait Owned<T> {
    fn owned(&self) -> T;
}

macro_rules! borrowed_rows {
    ($($(#[$derive:meta])? $name:ident { $($field:ident: $type:ty),* $(,)? })*) => {$(
        #[doc = concat!("As [`input::", stringify!($name), "`].")]
        #[derive(Clone, Debug, Default)]
        $(#[$derive])?
        #[non_exhaustive]
        pub struct $name<'a> {
            $(pub $field: $type),*
        }

        impl Owned<input::$name> for $name<'_> {
            fn owned(&self) -> input::$name {
                filled!(input::$name { $($field: self.$field.owned()),* })
            }
        }
    )*};
}

borrowed_rows! {
    Case {
        settings: Option<Settings<'a>>,
        flights: Vec<Flight<'a>>,
        aircraft: Vec<Aircraft<'a>>,
        delays: Vec<FlightDelays<'a>>,
        connections: Vec<Connection<'a>>,
        bans: Vec<Ban<'a>>,
        slots: Vec<Slot<'a>>,
        outages: Vec<Outage<'a>>,
        ends: Vec<End<'a>>,
        counters: Vec<Counter<'a>>,
        tasks: Vec<Task<'a>>,
        windows: Vec<Window<'a>>,
        curfews: Vec<Curfew<'a>>,
        transfers: Vec<Transfer<'a>>,
    }
    Settings {
        turn_minutes: Option<i32>,
        delay_cost: Vec<DelayTier>,
        check: Option<CheckSettings<'a>>,
        scenario_weights: &'a [f64],
        tolerance_percent: Option<f64>,
        accumulate_delay: bool,
        turns: Vec<Turn<'a>>,
        fleets: Vec<Fleet<'a>>,
        change_cost: Option<f64>,
        end: EndSettings,
        partial: bool,
        check_types: Vec<CheckType<'a>>,
        margin_percent: Option<f64>,
        retiming: Option<RetimingSettings>,
    }
    #[derive(Copy)]
    Window {
        flight: &'a str,
        airport: &'a str,
        earlier_minutes: Option<i32>,
        later_minutes: Option<i32>,
    }
    #[derive(Copy)]
    Curfew { airport: &'a str, start: &'a str, end: &'a str, time_zone: &'a str }
    #[derive(Copy)]
    Transfer { inbound: &'a str, outbound: &'a str, minutes: Option<i32> }
    CheckSettings {
        stations: Vec<&'a str>,
        workload_hours: Option<f64>,
        standard_minutes: Option<i32>,
        shortest_minutes: Option<i32>,
        fee: Option<f64>,
        max_flying_hours: Option<f64>,
        max_takeoffs: Option<i32>,
        max_days: Option<f64>,
        min_visits: i32,
        ready_by_departure: bool,
    }
    Work {
        stations: Vec<&'a str>,
        workload_hours: Option<f64>,
        standard_minutes: Option<i32>,
        shortest_minutes: Option<i32>,
        fee: Option<f64>,
        max_team: Option<i32>,
        licences: BTreeMap<String, i32>,
        hangar: bool,
    }
    CheckType {
        name: &'a str,
        work: Work<'a>,
        max_flying_hours: Option<f64>,
        max_takeoffs: Option<i32>,
        max_days: Option<f64>,
        fleets: Vec<&'a str>,
        includes: Vec<&'a str>,
        early_cost: Option<f64>,
        end_cost: Option<f64>,
    }
    #[derive(Copy)]
    Counter {
        tail: &'a str,
        check: &'a str,
        flying_minutes: Option<i32>,
        takeoffs: Option<i32>,
        last_check: Option<Minute>,
    }
    Task {
        tail: &'a str,
        task: &'a str,
        work: Work<'a>,
        earliest: Option<Minute>,
        due: Option<Minute>,
        flying_hours_left: Option<f64>,
        takeoffs_left: Option<i32>,
    }
    Fleet {
        name: &'a str,
        stations: Vec<&'a str>,
        workload_hours: Option<f64>,
        standard_minutes: Option<i32>,
        shortest_minutes: Option<i32>,
        max_flying_hours: Option<f64>,
        max_takeoffs: Option<i32>,
        max_days: Option<f64>,
    }
    #[derive(Copy)]
    Turn { airport: &'a str, fleet: &'a str, minutes: Option<i32> }
    #[derive(Copy)]
    Flight {
        flight: &'a str,
        origin: &'a str,
        destination: &'a str,
        departure: Option<Minute>,
        arrival: Option<Minute>,
        fleet: &'a str,
        tail: &'a str,
        fixed: bool,
    }
    #[derive(Copy)]
    Aircraft {
        tail: &'a str,
        fleet: &'a str,
        airport: &'a str,
        available: Option<Minute>,
        flying_minutes: i32,
        takeoffs: i32,
        last_check: Option<Minute>,
    }
    #[derive(Copy)]
    FlightDelays { flight: &'a str, minutes: &'a [i32] }
    #[derive(Copy)]
    Connection { inbound: &'a str, outbound: &'a str }
    #[derive(Copy)]
    Ban { tail: &'a str, airport: &'a str }
    Slot {
        tail: &'a str,
        station: &'a str,
        start: Option<Minute>,
        end: Option<Minute>,
        checks: Vec<&'a str>,
        workload_hours: Option<f64>,
        hangar: bool,
    }
    #[derive(Copy)]
    Outage { tail: &'a str, start: Option<Minute>, end: Option<Minute>, airport: &'a str }
    #[derive(Copy)]
    End {
        tail: &'a str,
        airport: &'a str,
        flying_hours_left: Option<f64>,
        takeoffs_left: Option<i32>,
        days_left: Option<f64>,
    }
}

macro_rules! owned_already {
    ($($type:ty),*) => {$(
        impl Owned<$type> for $type {
            fn owned(&self) -> $type {
                self.clone()
            }
        }
    )*};
}

owned_already!(bool, i32, f64, Minute, BTreeMap<String, i32>);
owned_already!(DelayTier, EndSettings, RetimingSettings);

impl Owned<String> for &str {
    fn owned(&self) -> String {
        (*self).to_owned()
    }
}

impl<T: Clone> Owned<Vec<T>> for &[T] {
    fn owned(&self) -> Vec<T> {
        self.to_vec()
    }
}

impl<T, B: Owned<T>> Owned<Vec<T>> for Vec<B> {
    fn owned(&self) -> Vec<T> {
        self.iter().map(B::owned).collect()
    }
}

impl<T, B: Owned<T>> Owned<Option<T>> for Option<B> {
    fn owned(&self) -> Option<T> {
        self.as_ref().map(B::owned)
    }
}

impl Owned<input::Settings> for Option<Settings<'_>> {
    fn owned(&self) -> input::Settings {
        self.as_ref().map(Settings::owned).unwrap_or_default()
    }
}
