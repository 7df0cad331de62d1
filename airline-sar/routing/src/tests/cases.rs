//! Small cases, written out.

use crate::{
    Minute, Problem,
    input::*,
    solution::{Rotation, Solution},
};

pub(crate) fn at(minutes: i32) -> Option<Minute> {
    Some(Minute::default() + 1_000_000 + minutes)
}

pub(crate) fn names(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

impl Case {
    /// The paper's tariff. A check at HUB takes 90 minutes and costs 100, and no limit is near.
    pub(crate) fn empty() -> Self {
        let tier = |up_to_minutes, rate| DelayTier { up_to_minutes, per_minute: Some(rate) };
        let check = CheckSettings {
            stations: names(&["HUB"]),
            workload_hours: Some(10.0),
            standard_minutes: Some(90),
            fee: Some(100.0),
            max_flying_hours: Some(1000.0),
            max_takeoffs: Some(1000),
            max_days: Some(100.0),
            ..Default::default()
        };
        let settings = Settings {
            turn_minutes: Some(30),
            delay_cost: vec![tier(Some(15), 75.0), tier(None, 125.0)],
            check: Some(check),
            ..Default::default()
        };
        Self { settings, ..Default::default() }
    }

    /// P and Q fly in to HUB, out to AWAY, back, and out again, so they meet three times. Only P's
    /// first flight is late, by 40 minutes, and P has the tighter turn after it.
    pub(crate) fn side_by_side() -> Self {
        let mut case = Self::empty();
        for (tail, first) in [("P", 0), ("Q", 40)] {
            case.add_aircraft(tail, "AWAY");
            for (leg, departure) in
                [0, 90 + first, 300 + first, 600 + first].into_iter().enumerate()
            {
                let ends = if leg % 2 == 0 { ["AWAY", "HUB"] } else { ["HUB", "AWAY"] };
                let late = if (tail, leg) == ("P", 0) { 40 } else { 0 };
                case.add_flight(
                    &format!("{tail}{leg}"),
                    ends,
                    [departure, departure + 60],
                    &[late],
                )
                .tail = tail.into();
            }
        }
        case
    }

    pub(crate) fn check(&mut self) -> &mut CheckSettings {
        self.settings.check.as_mut().unwrap()
    }

    pub(crate) fn add_aircraft(&mut self, tail: &str, airport: &str) -> &mut Aircraft {
        let (available, last_check) = (at(0), at(0));
        self.aircraft.push_mut(Aircraft {
            tail: tail.into(),
            fleet: "F".into(),
            airport: airport.into(),
            available,
            last_check,
            ..Default::default()
        })
    }

    pub(crate) fn add_flight(
        &mut self,
        flight: &str,
        [origin, destination]: [&str; 2],
        times: [i32; 2],
        delays: &[i32],
    ) -> &mut Flight {
        let [departure, arrival] = times.map(at);
        self.delays.push(FlightDelays { flight: flight.into(), minutes: delays.to_vec() });
        self.flights.push_mut(Flight {
            flight: flight.into(),
            origin: origin.into(),
            destination: destination.into(),
            departure,
            arrival,
            fleet: "F".into(),
            ..Default::default()
        })
    }

    pub(crate) fn problem(&self) -> Problem {
        self.prepare().unwrap().problem
    }
}

/// Each tail's flights, with a `*` for each check.
pub(crate) fn outline(problem: &Problem, solution: &Solution) -> Vec<String> {
    let outline = |rotation: &Rotation| {
        let mut words = Vec::from_iter(rotation.legs.iter().map(|leg| problem.name(leg)));
        rotation.visits.iter().rev().for_each(|visit| words.insert(visit.flown, "*".to_owned()));
        words.join(" ")
    };
    solution.rotations.iter().map(outline).collect()
}
