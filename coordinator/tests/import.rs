//! From raw files to a negotiated plan.

use std::fs;

use crate::common::Desk;

const IMPORT: &str =
    "tailpact import bts bts.csv --carrier 9e --from 2008-03-13 --days 4 --out new/airline";
const LEARN: &str =
    "tailpact scenarios new/airline --history bts.csv --count 20 --out new/airline/delays.csv";

/// Four tails shuttle from Denver on 1 to 20 March. One flight in the case has lost its tail.
fn records(late_after_12th: i32) -> String {
    let mut text = "Year,Month,DayofMonth,UniqueCarrier,FlightNum,TailNum,Origin,Dest,CRSDepTime,\
                    CRSArrTime,ArrDelay,Cancelled\n"
        .to_owned();
    for day in 1..=20 {
        for tail in 0..4 {
            for leg in 0..4 {
                let route = ["DEN,SLC", "SLC,DEN"][leg as usize % 2];
                let leaves = 700 + 200 * leg + 10 * tail;
                let delay =
                    (day * 7 + tail * 13 + leg) % 50 + if day > 12 { late_after_12th } else { 0 };
                let (name, outcome) = match (day, tail, leg) {
                    (14, 0, 1) => ("NA".to_owned(), "NA,1".to_owned()),
                    _ => (format!("N{tail}"), format!("{delay},0")),
                };
                text += &format!(
                    "2008,3,{day},9E,{tail},{name},{route},{leaves},{},{outcome}\n",
                    leaves + 125
                );
            }
        }
    }
    text
}

fn imported() -> Desk {
    let desk = Desk::new();
    desk.write("bts.csv", records(0));
    desk.succeed(IMPORT);
    desk
}

fn negotiate(desk: &Desk) {
    desk.succeed("tailpact starter-provider new/airline --out new/provider");
    desk.succeed("tailpact run new --out out");
    desk.succeed("tailpact check new out/plan.json");
}

#[test]
fn on_time_records_become_a_plan() {
    let desk = Desk::new();
    desk.write("bts.csv", records(0));
    desk.write(
        "tails.csv",
        "tailnum,type,model\nN0,Corporation,A319-111\nN1,Corporation,A319-112\nN2,Trust,737-7H4\nN3\n",
    );
    let said = desk.succeed(&format!("{IMPORT} --tails tails.csv")).stdout;
    assert!(
        said.contains("Wrote 64 flights and 4 aircraft") && said.contains("(N3, no tail)"),
        "{said}"
    );
    let flights = desk.read("new/airline/flights.csv");
    assert!(
        flights.contains(
            "\n9E0-DENSLC-2008-03-13,DEN,SLC,2008-03-13T13:00Z,2008-03-13T14:25Z,A319,N0\n"
        )
    );
    assert!(
        flights.contains("\n9E0-SLCDEN-2008-03-14,")
            && flights.contains("\n9E0-SLCDEN-2008-03-14-2,")
    );
    assert!(desk.read("new/airline/airline.toml").contains("turn_minutes = 35  # ASSUMED"));
    let said = desk.succeed(LEARN).stdout;
    assert!(
        said.contains("192 flights on 12 days") && said.contains("on the 3 days held out"),
        "{said}"
    );
    negotiate(&desk);
}

#[test]
fn a_schedule_file_becomes_a_plan() {
    let desk = Desk::new();
    desk.write(
        "summer.ssim",
        "1AIRLINE STANDARD SCHEDULE DATA SET\n2LXX\n3 XX  1020101J01JUL0500XXX001234567 \
         RUN08000800+0400  MRU08400840+0400  735\n3 XX  1030101J01JUL0500XXX001234567 \
         MRU09250925+0400  RUN10051005+0400  735\n5 XX\n",
    );
    let said = desk
        .succeed("tailpact import ssim summer.ssim --from 2005-07-04 --days 14 --out new/airline")
        .stdout;
    assert!(said.contains("Wrote 28 flights and 1 aircraft"), "{said}");
    negotiate(&desk);
    assert!(desk.read("new/provider/provider.toml").contains("Indian/Reunion"));
    assert!(!desk.json("out/plan.json")["visits"].as_array().unwrap().is_empty());
}

#[test]
fn days_after_until_change_no_scenario() {
    let desk = imported();
    let learn = format!("{LEARN} --until 2008-03-12 --no-holdout");
    desk.succeed(&learn);
    let learnt = desk.read("new/airline/delays.csv");
    desk.write("bts.csv", records(300));
    fs::remove_file(desk.path("new/airline/delays.csv")).unwrap();
    desk.succeed(&learn);
    assert_eq!(desk.read("new/airline/delays.csv"), learnt);
}

#[test]
fn nothing_of_the_users_is_replaced_unasked() {
    let desk = imported();
    desk.succeed(IMPORT);
    desk.edit("new/airline/airline.toml", "fee = 1000", "fee = 5");
    assert!(desk.fail(IMPORT).contains("--force"));
    for file in ["bts.csv", "new/airline/flights.csv", "new/airline/aircraft.csv"] {
        let message = desk.fail(&format!("tailpact scenarios new/airline --out {file}"));
        assert!(message.contains("holds no scenarios"), "{message}");
    }
    assert!(
        desk.fail("tailpact starter-provider new/airline --out case/provider").contains("--force")
    );
    assert!(desk.read("new/airline/airline.toml").contains("fee = 5"));
    desk.succeed(&format!("{IMPORT} --force"));
    assert!(desk.read("new/airline/airline.toml").contains("fee = 1000"));
}

#[test]
fn an_empty_selection_says_what_the_files_hold() {
    let desk = Desk::new();
    desk.write("bts.csv", records(0));
    assert!(desk.fail(&IMPORT.replace("9e", "F9")).contains("choose a --carrier from 9E"));
    assert!(desk.fail(&IMPORT.replace("2008", "2009")).contains("from 2008-03-01 to 2008-03-20"));
    assert!(!desk.path("new").exists());
}

#[test]
fn settings_resolve_local_times_and_notes_are_no_scenario() {
    let desk = Desk::new();
    let price = || desk.succeed("tailpact check case --current --json");
    let clean = price().stdout;
    desk.edit("case/airline/flights.csv", "HRG,CAI,2027-01-11T03:05Z", "HRG,CAI,11/01/2027 05:05");
    desk.write(
        "case/airline/delays.csv",
        desk.read("case/airline/delays.csv").replace('\n', ",remark\n"),
    );
    let settings = desk.read("case/airline/airline.toml");
    desk.write(
        "case/airline/airline.toml",
        settings + "[tables]\ntime_zone = \"local\"\ndate_order = \"day-first\"\n",
    );
    let saved = price();
    assert_eq!(saved.stdout, clean);
    assert!(saved.stderr.contains("remark"), "{}", saved.stderr);
}

#[test]
fn a_typical_programme_is_written_as_assumed_and_can_be_negotiated() {
    let desk = Desk::new();
    desk.write("bts.csv", records(0));
    assert!(desk.succeed(&format!("{IMPORT} --programme")).stdout.contains("weekly after 8 days"));
    assert_eq!(
        desk.read("new/airline/airline.toml").matches("[[check_type]]  # ASSUMED").count(),
        3
    );
    negotiate(&desk);
    assert!(desk.read("new/provider/provider.toml").contains("\"B2\" = "));
}
