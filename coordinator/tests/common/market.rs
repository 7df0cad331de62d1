//! A small airline and a provider with little room, and that provider's book.

use std::collections::BTreeMap;

use jiff::Timestamp;

use super::{Desk, Service};

pub(crate) type Row = BTreeMap<String, String>;

/// The workers, the holders of B1 and the bays.
const ROOM: [i64; 3] = [9, 2, 2];
pub(crate) const STATE: &str = "tailpact-provider.sqlite";

/// Three tails that each need a check between two flights.
pub(crate) fn small_case() -> Desk {
    let desk = Desk::new();
    let kind = |name: &str, needs: &str| {
        format!(
            "[[check_type]]\nname = '{name}'\nfleets = ['{name}']\nstations = ['CAI']\nworkload_hours = 2\nstandard_minutes = 60\nmax_takeoffs = 1\n{needs}\n"
        )
    };
    desk.write(
        "case/airline/airline.toml",
        format!(
            "turn_minutes = 30\ndelay_cost = [{{ per_minute = 10 }}]\n{}{}",
            kind("H", "hangar = true"),
            kind("L", "licences = { B1 = 1 }")
        ),
    );
    let tails = [("SECRET1", "H"), ("SECRET2", "L"), ("SECRET3", "L")];
    let table = |name: &str, header: &str, row: fn(&str, &str) -> String| {
        desk.write(
            &format!("case/airline/{name}.csv"),
            format!("{header}\n{}", String::from_iter(tails.map(|(tail, fleet)| row(tail, fleet)))),
        )
    };
    table("aircraft", "tail,fleet,airport,available", |tail, fleet| {
        format!("{tail},{fleet},LXR,2027-01-11T00:00Z\n")
    });
    table("counters", "tail,check,takeoffs", |tail, fleet| format!("{tail},{fleet},0\n"));
    table("flights", "flight,origin,destination,departure,arrival,fleet", |tail, fleet| {
        format!(
            "I{tail},LXR,CAI,2027-01-11T06:00Z,2027-01-11T07:00Z,{fleet}\nO{tail},CAI,LXR,2027-01-11T23:00Z,2027-01-11T23:50Z,{fleet}\n"
        )
    });
    table("delays", "flight,a,b", |tail, _| format!("I{tail},0,20\nO{tail},0,0\n"));
    let [workers, licensed, bays] = ROOM;
    desk.write(
        "case/provider/provider.toml",
        format!("handover_minutes = 10\nlate_cost_per_minute = 5\nteam_cost = {{ 2 = 100, 3 = 101 }}\n[[station]]\nairport = 'CAI'\nbays = {bays}\nshifts = [{{ start = '00:00', workers = {workers}, licences = {{ B1 = {licensed} }} }}]\n"),
    );
    desk
}

/// The book's rows, once a count of its own has found no minute over the room.
pub(crate) fn book(desk: &Desk, state: &str) -> Vec<Row> {
    desk.succeed(&format!("provider-msp book --state {state} --out book"));
    let rows: Vec<Row> = csv::Reader::from_path(desk.path("book/book.csv"))
        .unwrap()
        .deserialize()
        .map(Result::unwrap)
        .collect();
    let mut in_use = BTreeMap::<i64, [i64; 3]>::new();
    for row in &rows {
        let [start, end] =
            ["start", "end"].map(|key| row[key].parse::<Timestamp>().unwrap().as_second() / 60);
        let takes: [i64; 3] = [
            row["team"].parse().unwrap(),
            (row["licences"] == "B1=1").into(),
            (row["hangar"] == "true").into(),
        ];
        for minute in start..end {
            let used = in_use.entry(minute).or_default();
            *used = [0, 1, 2].map(|at| used[at] + takes[at]);
            assert!((0..3).all(|at| used[at] <= ROOM[at]), "{used:?} in {rows:#?}");
        }
    }
    rows
}

pub(crate) fn negotiations(rows: &[Row]) -> Vec<&str> {
    let mut ids = Vec::from_iter(rows.iter().map(|row| row["negotiation"].as_str()));
    ids.sort_unstable();
    ids.dedup();
    ids
}

pub(crate) struct Market {
    pub(crate) desk: Desk,
    pub(crate) services: [Service; 2],
}

impl Market {
    pub(crate) fn new() -> Self {
        let desk = small_case();
        Self {
            services: ["airline-sar serve case/airline", "provider-msp serve case/provider"]
                .map(|line| Service::start(&desk, line)),
            desk,
        }
    }

    pub(crate) fn line(&self, command: &str, flags: &str) -> String {
        let [airline, provider] = self.services.each_ref().map(|service| &service.address);
        match command {
            "negotiate" => format!(
                "tailpact negotiate --airline {airline} --provider {provider} --out out {flags}"
            ),
            _ => format!("tailpact {command} --provider {provider} {flags}"),
        }
    }

    pub(crate) fn succeed(&self, command: &str, flags: &str) -> String {
        self.desk.succeed(&self.line(command, flags)).stdout
    }

    pub(crate) fn fail(&self, command: &str, flags: &str) -> String {
        self.desk.fail(&self.line(command, flags))
    }
}
