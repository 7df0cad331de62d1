//! A provider with six people, and airlines whose three aircraft each need a check in the morning.

use std::fs;

use jiff::Timestamp;

use super::{
    Desk, Service,
    market::{Row, small_case},
};

/// The first two hold B1, and the second B2 too.
pub(crate) const PEOPLE: [&str; 6] = ["NAME1", "NAME2", "NAME3", "NAME4", "NAME5", "NAME6"];

/// `terms` go at the top of provider.toml, and `sections` at its end.
pub(crate) fn with_people(terms: &str, sections: &str) -> Desk {
    let desk = small_case();
    desk.write(
        "case/provider/provider.toml",
        format!(
            "{terms}\nhandover_minutes = 10\nlate_cost_per_minute = 5\nteam_cost = {{ 2 = 100, 3 = 101 }}\n\
             [[station]]\nairport = 'CAI'\nprice = 50\n\
             shifts = [{{ name = 'day', start = '06:00', end = '18:00', breaks = [{{ start = '07:30', minutes = 15 }}] }}]\n{sections}"
        ),
    );
    let rows = PEOPLE
        .iter()
        .zip(["B1", "B1 B2", "", "", "", ""])
        .map(|(name, licences)| format!("{name},CAI,{licences},day\n"));
    desk.write(
        "case/provider/people.csv",
        format!("name,station,licences,pattern\n{}", String::from_iter(rows)),
    );
    desk
}

/// The small case's airline in the folder `name`, with tails of that name. They land at 07:00, `late` in each scenario.
pub(crate) fn add_airline(desk: &Desk, name: &str, leaves: &str, late: [i32; 2]) {
    fs::create_dir_all(desk.path(name)).unwrap();
    for file in ["airline.toml", "aircraft.csv", "counters.csv", "flights.csv", "delays.csv"] {
        let text = desk.read(&format!("case/airline/{file}")).replace("SECRET", name);
        let text = text
            .replace("T23:00", &format!("T{leaves}"))
            .replace(",0,20", &format!(",{},{}", late[0], late[1]));
        desk.write(
            &format!("{name}/{file}"),
            text.replace("standard_minutes = 60", "standard_minutes = 60\nshortest_minutes = 40"),
        );
    }
}

/// Negotiates and confirms as the customer and under the id `name`, with the results in `name`/out.
pub(crate) fn confirm(desk: &Desk, provider: &Service, name: &str) {
    let airline = Service::start(desk, &format!("airline-sar serve {name} --state :memory:"));
    desk.succeed(&format!(
        "tailpact negotiate --airline {} --provider {} --id {name} --customer {name} --confirm --out {name}/out",
        airline.address, provider.address
    ));
}

pub(crate) fn rows(desk: &Desk, file: &str) -> Vec<Row> {
    csv::Reader::from_path(desk.path(file)).unwrap().deserialize().map(Result::unwrap).collect()
}

pub(crate) fn minute(time: &str) -> i64 {
    time.parse::<Timestamp>().unwrap().as_second() / 60
}

/// The rows of an assignments.csv, once nobody is found in two places.
pub(crate) fn assignments(desk: &Desk, folder: &str) -> Vec<Row> {
    let all = rows(desk, &format!("{folder}/assignments.csv"));
    for (at, one) in all.iter().enumerate() {
        let clash = |other: &&Row| {
            other["name"] == one["name"]
                && other["start"] < one["end"]
                && one["start"] < other["end"]
        };
        assert_eq!(all[..at].iter().find(clash), None, "{one:?}");
    }
    all
}

pub(crate) fn worker_minutes<'a>(assignments: impl IntoIterator<Item = &'a Row>) -> i64 {
    assignments.into_iter().map(|row| minute(&row["end"]) - minute(&row["start"])).sum()
}
