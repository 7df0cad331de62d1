//! People, pauses and findings, from the files to the checker.

use std::fs;

use crate::common::{
    Desk, blocks,
    hangar::{PEOPLE, add_airline, assignments, minute, rows, with_people, worker_minutes},
    market::small_case,
};

fn cost(desk: &Desk, out: &str, key: &str) -> f64 {
    desk.json(&format!("{out}/plan.json"))["provider"][key].as_f64().unwrap_or(0.0)
}

/// The aircraft leave again at 09:00.
fn in_a_hurry(terms: &str, sections: &str) -> Desk {
    let desk = with_people(terms, sections);
    add_airline(&desk, "T", "09:00", [0, 20]);
    fs::remove_dir_all(desk.path("case/airline")).unwrap();
    fs::rename(desk.path("T"), desk.path("case/airline")).unwrap();
    desk
}

#[test]
fn the_recipes_of_the_manual_work() {
    let desk = Desk::new();
    fs::remove_dir_all(desk.path("case")).unwrap();
    for line in blocks("workforce", "sh").concat().lines() {
        desk.succeed(&line.replace("--out out", "--out out --max-rounds 1"));
    }
    assert!(assignments(&desk, "out").len() > 100);
    let example = desk.read("case/provider/provider.toml");
    for page in ["workforce", "rostering"] {
        for line in blocks(page, "toml").concat().lines() {
            assert!(example.contains(line), "{line}");
        }
    }
}

#[test]
fn teams_are_people_who_hold_the_licences_and_whose_names_stay_with_the_provider() {
    let desk = in_a_hurry("", "");
    let ran = desk.succeed("tailpact run case --out out --log-level debug");
    let all = assignments(&desk, "out");
    assert_eq!(worker_minutes(&all), 3 * 120);
    let pause = minute("2027-01-11T07:30Z");
    assert!(
        all.iter().all(|row| minute(&row["end"]) <= pause || minute(&row["start"]) >= pause + 15)
    );
    for row in all.iter().filter(|row| row["tail"] != "T1") {
        let mut team = all.iter().filter(|other| {
            other["tail"] == row["tail"]
                && other["start"] <= row["start"]
                && row["start"] < other["end"]
        });
        assert!(team.any(|other| PEOPLE[..2].contains(&other["name"].as_str())), "{row:?}");
    }
    for file in ["plan.json", "agreement.json", "rounds.jsonl", "visits.csv"] {
        assert!(!desk.read(&format!("out/{file}")).contains("NAME"), "{file}");
    }
    assert!(!ran.stderr.contains("NAME") && desk.read("out/report.html").contains("NAME1"));
}

#[test]
fn the_checker_finds_somebody_in_two_places_absent_or_missing() {
    let desk = in_a_hurry("", "");
    desk.succeed("tailpact run case --out out");
    let check = || desk.run("tailpact check case out/plan.json --assignments out/assignments.csv");
    let breaks = |rule: &str| {
        let ran = check();
        assert!(!ran.ok && ran.stdout.contains(rule), "{rule}: {}{}", ran.stdout, ran.stderr);
    };
    assert!(check().ok);
    let (sound, all) = (desk.read("out/assignments.csv"), rows(&desk, "out/assignments.csv"));
    let elsewhere = all
        .iter()
        .find(|row| row["tail"] != all[0]["tail"] && row["start"] == all[0]["start"])
        .unwrap();
    desk.write("out/assignments.csv", sound.replace(&elsewhere["name"], &all[0]["name"]));
    breaks("two_places");
    desk.write("out/assignments.csv", sound.trim_end().rsplit_once('\n').unwrap().0);
    breaks("team: ");
    desk.write("out/assignments.csv", sound.replace("NAME1", "Nobody"));
    breaks("assignment");
    desk.write("out/assignments.csv", sound);
    desk.write("case/provider/absences.csv", "name,date\nNAME1,2027-01-11\n");
    breaks("off_duty");
}

#[test]
fn findings_make_ready_times_later_whether_stated_or_learnt() {
    let run = |desk: &Desk| {
        desk.succeed("tailpact run case --out out");
        desk.succeed("tailpact check case out/plan.json");
        [
            cost(desk, "out", "provider_cost"),
            desk.json("out/plan.json")["airline"]["delay_cost"].as_f64().unwrap(),
        ]
    };
    let (plain, stated) = (
        in_a_hurry("", ""),
        in_a_hurry("", "[[findings]]\noverruns = [{ percent = 100, chance = 0.5 }]"),
    );
    let (without, with) = (run(&plain), run(&stated));
    assert!(with[0] > without[0] && with[1] > without[1], "{with:?} {without:?}");

    plain.write("case/provider/past_jobs.csv", "planned_hours,actual_hours\n4,8\n2,1.5\n");
    assert!(plain.run("tailpact check case out/plan.json").stdout.contains("stated_cost"));
    assert_eq!(run(&plain), with);

    plain.write(
        "case/provider/past_jobs.csv",
        "work,planned_hours,actual_hours\nh,4,8\ndialy,2,2\n",
    );
    assert!(
        plain
            .succeed("tailpact run case --out out")
            .stderr
            .contains("task of this case: {\"dialy\"}")
    );
}

#[test]
fn a_contractor_is_called_only_if_that_costs_less_than_being_late() {
    let extra_cost = |per_hour: i32| {
        let desk = in_a_hurry("", "");
        let people = format!(
            "name,station,licences,pattern,contractor_per_hour\nA,CAI,B1,day,\nB,CAI,B1,day,\nC,CAI,,day,{per_hour}\nD,CAI,,day,{per_hour}\n"
        );
        desk.write("case/provider/people.csv", people);
        desk.succeed("tailpact run case --out out");
        desk.succeed("tailpact check case out/plan.json --assignments out/assignments.csv");
        (
            cost(&desk, "out", "extra_cost") > 0.0,
            assignments(&desk, "out").iter().any(|row| row["extra"] == "true"),
        )
    };
    assert_eq!([extra_cost(10), extra_cost(100_000)], [(true, true), (false, false)]);
}

#[test]
fn a_re_plan_keeps_the_work_that_has_begun_and_staffs_the_rest_with_people() {
    let desk = in_a_hurry(
        "resize_teams = true",
        "[[findings]]\noverruns = [{ percent = 20, chance = 0.5 }]",
    );
    desk.succeed("tailpact run case --out monday");
    desk.write(
        "case/provider/absences.csv",
        "name,start,end\nNAME6,2027-01-11T08:30Z,2027-01-11T18:00Z\n",
    );
    for now in ["06:30", "07:20", "08:55"] {
        desk.succeed(&format!(
            "tailpact run case --previous monday --now 2027-01-11T{now}Z --out later"
        ));
        desk.succeed("tailpact check case later/plan.json --assignments later/assignments.csv");
        assert_eq!(desk.json("later/plan.json")["visits"].as_array().unwrap().len(), 3);
    }
}

#[test]
fn each_of_several_providers_has_its_own_people() {
    let desk = in_a_hurry("", "");
    for name in ["one", "two"] {
        fs::create_dir_all(desk.path(&format!("case/providers/{name}"))).unwrap();
        desk.write(
            &format!("case/providers/{name}/provider.toml"),
            desk.read("case/provider/provider.toml"),
        );
        desk.write(
            &format!("case/providers/{name}/people.csv"),
            "name,station,licences,pattern\nA,CAI,B1,day\nB,CAI,,day\nC,CAI,,day\n",
        );
    }
    fs::remove_dir_all(desk.path("case/provider")).unwrap();
    desk.succeed("tailpact run case --out out");
    desk.succeed("tailpact check case out/plan.json --assignments out/assignments.csv");
    let all = rows(&desk, "out/assignments.csv");
    assert_eq!(worker_minutes(&all), 3 * 120);
    assert!(["one", "two"].iter().all(|&name| all.iter().any(|row| row["provider"] == name)));
}

#[test]
fn a_fault_in_a_table_is_named_by_file_line_and_column() {
    for (file, text, said) in [
        ("people", "name,station\nA,CAI\na,CAI\n", "people.csv:3"),
        ("people", "name,station\nA,HRG\n", "people.csv:2"),
        ("people", "name,station,pattern\nA,CAI,dya\n", "dya"),
        ("roster", "name,date,shift\nNobody,2027-01-11,day\n", "Nobody"),
        ("roster", "name,date,shift\nNAME1,2027-13-11,day\n", "roster.csv:2"),
        ("absences", "name,date,last_date\nNAME1,2027-01-11,2027-01-10\n", "absences.csv:2"),
        ("past_jobs", "planned_hours,actual_hours\n0,1\n", "past_jobs.csv:2"),
        ("needs", "shift,heads\nnight,1\n", "needs.csv:2"),
        ("wishes", "name,date,shift\nNobody,2027-01-11,day\n", "wishes.csv:2"),
    ] {
        let desk = with_people("", "");
        desk.write(&format!("case/provider/{file}.csv"), text);
        let error = desk.fail("tailpact run case --out out");
        assert!(error.contains(said), "{said}: {error}");
    }
}

#[test]
fn a_job_that_overruns_into_the_same_aircrafts_next_visit_keeps_its_own_team() {
    let desk = with_people("", "");
    let visit = |arrival: &str, due: &str, hours: i32| {
        format!(
            r#"{{"tail": "T", "station": "CAI", "arrival": "2027-01-11T{arrival}Z", "due": "2027-01-11T{due}Z", "workload_hours": {hours}, "landed_minutes": [0]}}"#
        )
    };
    desk.write(
        "visits.json",
        format!(
            r#"{{"format": 1, "visits": [{}, {}]}}"#,
            visit("08:00", "09:00", 12),
            visit("10:00", "11:00", 2)
        ),
    );
    desk.succeed(
        "provider-msp solve case/provider --visits visits.json --out staffed.json --report out",
    );
    assert_eq!(worker_minutes(&assignments(&desk, "out")), 14 * 60);
}

#[test]
fn a_misnamed_table_and_a_roster_without_rest_are_warned_of() {
    let desk = with_people("", "[rostering]\nrest_hours = 13");
    desk.write("case/provider/absence.csv", "name,date\nNAME1,2027-01-11\n");
    let said = desk.succeed("tailpact run case --out out").stderr;
    assert!(
        said.contains("absence.csv\" is not read") && said.contains("NAME1 on 2027-01-11"),
        "{said}"
    );

    desk.write("case/provider/absences.csv", "name,start,end\nNAME1,soon,later\n");
    let said = desk.fail("tailpact run case --out out");
    assert!(said.contains("\"soon\"") && !said.contains("is required"), "{said}");
}

#[test]
fn the_checker_finds_a_contractor_whom_the_plan_does_not_pay() {
    let desk = with_people("", "");
    desk.write(
        "case/provider/people.csv",
        "name,station,licences,pattern,contractor_per_hour\nAnn,CAI,B1,day,\nBen,CAI,B1,day,\nHired,CAI,B1,day,40\n",
    );
    desk.succeed("tailpact run case --out out");
    let check = "tailpact check case out/plan.json --assignments out/assignments.csv";
    desk.succeed(check);
    desk.write("out/assignments.csv", desk.read("out/assignments.csv").replace("Ben", "Hired"));
    let ran = desk.run(check);
    assert!(!ran.ok && ran.stdout.contains("extra: \"Hired\""), "{}", ran.stdout);
}

#[test]
fn a_break_that_is_stated_as_a_shift_is_warned_of_unless_work_may_pause() {
    let is_warned_of = |terms: &str, gap: [&str; 2]| {
        let desk = small_case();
        let shifts = [("00:00", 6), (gap[0], 0), (gap[1], 6)].map(|(start, workers)| {
            format!("{{ start = '{start}', workers = {workers}, licences = {{ B1 = {workers} }} }}")
        });
        desk.write(
            "case/provider/provider.toml",
            format!(
                "{terms}\nhandover_minutes = 10\nlate_cost_per_minute = 5\nteam_cost = {{ 2 = 100 }}\n\
                 [[station]]\nairport = 'CAI'\nshifts = [{}]",
                shifts.join(", ")
            ),
        );
        desk.succeed("tailpact run case --out out").stderr.contains("`pauses = true`")
    };
    assert!(is_warned_of("", ["12:00", "12:30"]));
    assert!(!is_warned_of("pauses = true", ["12:00", "12:30"]));
    // The aircraft land at 07:00, so no work could be done before this one.
    assert!(!is_warned_of("", ["06:00", "08:00"]));
}
