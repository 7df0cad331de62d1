//! `provider-msp roster`.

use std::fs;

use crate::common::{
    Desk, Service, blocks,
    hangar::{add_airline, confirm, rows, with_people},
};

const ROSTER: &str = "case/provider/roster.csv";

/// Three people with no pattern, of whom A holds B1.
fn three_people(rules: &str) -> Desk {
    let desk = with_people("", &format!("[rostering]\n{rules}"));
    desk.edit("case/provider/provider.toml", "}] }]", "}] }, { name = 'night', start = '22:00' }]");
    desk.write("case/provider/people.csv", "name,station,licences\nA,CAI,B1\nB,CAI,\nC,CAI,\n");
    desk
}

fn roster(desk: &Desk, days: usize) -> String {
    desk.succeed(&format!(
        "provider-msp roster case/provider --date 2027-01-11 --days {days} --out {ROSTER}"
    ))
    .stdout
}

/// A letter for each day from 11 January on.
fn line(desk: &Desk, name: &str, days: usize) -> String {
    let all = rows(desk, ROSTER);
    let on = |day| {
        all.iter().find(|row| row["name"] == name && row["date"] == format!("2027-01-{}", 11 + day))
    };
    (0..days).map(|day| on(day).map_or("-", |row| &row["shift"][..1])).collect()
}

#[test]
fn the_recipe_of_the_manual_works() {
    let desk = Desk::new();
    fs::remove_dir_all(desk.path("case")).unwrap();
    for line in blocks("rostering", "sh").concat().lines() {
        desk.succeed(line);
    }
    for name in ["Engineer 14", "Mechanic 19"] {
        let line = line(&desk, name, 14);
        let runs = Vec::from_iter(line.split('-').filter(|run| !run.is_empty()));
        assert!(
            runs.concat().len() >= 6
                && runs.iter().all(|run| run.len() <= 4 && !run.contains("nd")),
            "{line}"
        );
    }
}

#[test]
fn it_keeps_leave_and_rest_grants_wishes_and_says_who_is_short() {
    let desk = three_people("over_cost = 0");
    desk.write("case/provider/needs.csv", "date,shift,heads,licences\n,day,1,B1\n,night,1,\n");
    desk.write("case/provider/absences.csv", "name,date\nA,2027-01-12\n");
    desk.write(
        "case/provider/wishes.csv",
        "name,date,shift,avoid,cost\nB,2027-01-11,night,true,\nC,2027-01-13,off,,\n",
    );
    let said = roster(&desk, 3);
    assert!(
        said.contains("It costs 100.00") && said.contains("CAI, 2027-01-12, day: 0 of 1 with B1"),
        "{said}"
    );
    let [a, b, c] = ["A", "B", "C"].map(|name| line(&desk, name, 3));
    assert!(
        a == "d-d" && b.starts_with('-') && c.starts_with('n') && c.ends_with('-'),
        "{a} {b} {c}"
    );
}

#[test]
fn the_days_before_the_period_count_and_are_kept() {
    let desk = three_people("most_days_on = 2");
    desk.write("case/provider/needs.csv", "shift,heads\nday,3\n");
    desk.write(ROSTER, "name,date,shift\nA,2027-01-09,day\nA,2027-01-10,day\nB,2027-01-10,night\n");
    assert!(roster(&desk, 1).contains("day: 1 of 3"));
    assert_eq!((rows(&desk, ROSTER).len(), line(&desk, "C", 1)), (4, "d".into()));
}

#[test]
fn somebody_without_their_least_hours_is_named() {
    let desk = three_people("least_hours = 36");
    desk.write("case/provider/needs.csv", "shift,heads\nday,3\n");
    desk.write("case/provider/absences.csv", "name,date\nB,2027-01-12\n");
    let said = desk.fail(&format!(
        "provider-msp roster case/provider --date 2027-01-11 --days 3 --out {ROSTER}"
    ));
    assert!(said.contains("\"B\" has 24 of 36 hours") && line(&desk, "A", 3) == "ddd", "{said}");
}

#[test]
fn a_roster_for_the_book_covers_it() {
    let desk = with_people("", "");
    add_airline(&desk, "T", "09:00", [0, 0]);
    confirm(&desk, &Service::start(&desk, "provider-msp serve case/provider"), "T");
    desk.write(
        "case/provider/people.csv",
        desk.read("case/provider/people.csv").replace(",day", ","),
    );
    assert!(
        desk.fail(&format!("provider-msp roster case/provider --date 2027-01-11 --out {ROSTER}"))
            .contains("nothing is needed")
    );
    let said =
        desk.succeed(&format!("provider-msp roster case/provider --book --out {ROSTER}")).stdout;
    assert!(said.contains("No shift is short"), "{said}");
    let said = desk.succeed("provider-msp book case/provider --out book").stdout;
    assert!(said.contains("Every promise holds") && !said.contains("no longer fit"), "{said}");
}

#[test]
fn an_offer_of_overtime_stays_only_if_it_leaves_rest_and_no_other_table_is_overwritten() {
    let desk = three_people("[overtime]\nper_hour = 40");
    desk.write("case/provider/needs.csv", "shift,heads,licences\nday,1,B1\n");
    desk.write(ROSTER, "name,date,shift,overtime\nA,2027-01-11,night,true\nB,2027-01-11,night,true\nC,2027-01-11,off,\n");
    let line_to = |out: &str| {
        format!("provider-msp roster case/provider --date 2027-01-11 --days 2 --out {out}")
    };
    let said = desk.succeed(&line_to(ROSTER)).stderr;
    assert!(
        said.contains("too little rest, left out: 1") && said.contains("takes the place of: 1"),
        "{said}"
    );
    assert_eq!(
        (rows(&desk, ROSTER).len(), line(&desk, "A", 2), line(&desk, "B", 2)),
        (3, "dd".into(), "n-".into())
    );
    assert!(
        desk.fail(&line_to("case/provider/people.csv")).contains("another of the provider's files")
    );
}
