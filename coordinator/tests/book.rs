//! The book as one plan: promises, restaffing, and customers' terms.

use std::{collections::BTreeMap, fs};

use serde_json::Value;
use tailpact_proto::{
    coordinator::v1::{self as coordinator, follow_up_service_client::FollowUpServiceClient},
    provider::v1::{self as provider, workforce_service_client::WorkforceServiceClient},
};
use tailpact_shared_model::Minute;

use crate::common::{
    Desk, Service, blocks,
    hangar::{add_airline, assignments, confirm, minute, rows, with_people, worker_minutes},
    market::{Row, small_case},
};

const SICK: &str = "name,date\nNAME4,2027-01-11\nNAME5,2027-01-11\nNAME6,2027-01-11\n";

fn serve(desk: &Desk) -> Service {
    Service::start(desk, "provider-msp serve case/provider")
}

/// EARLY's aircraft leave at 09:00, and LATE's at 17:00.
fn two_customers(sections: &str) -> (Desk, Service) {
    let desk = with_people("", sections);
    let provider = serve(&desk);
    for (name, leaves) in [("LATE", "17:00"), ("EARLY", "09:00")] {
        add_airline(&desk, name, leaves, [0, 20]);
        confirm(&desk, &provider, name);
    }
    (desk, provider)
}

fn restaff(desk: &Desk, time: &str, flags: &str) -> String {
    desk.succeed(
        format!(
            "provider-msp restaff case/provider --now 2027-01-11T{time}Z --out tonight {flags}"
        )
        .trim_end(),
    )
    .stdout
}

/// Each tail's ready time in one scenario, by the rule of the model, for a station of `workers` and jobs of two worker-hours.
fn replay(book: &[Row], landed: impl Fn(&str) -> i64, workers: i64) -> BTreeMap<String, i64> {
    let mut waiting = Vec::from_iter(book);
    waiting.sort_by_key(|row| (&row["start"], &row["tail"]));
    let (mut at_work, mut ready) = (Vec::<(i64, i64)>::new(), BTreeMap::new());
    for now in minute("2027-01-11T07:00Z")..minute("2027-01-12T07:00Z") {
        waiting.retain(|row| {
            let team: i64 = row["team"].parse().unwrap();
            let busy: i64 = at_work.iter().filter(|job| job.0 > now).map(|job| job.1).sum();
            let begins = now >= minute(&row["start"]).max(landed(&row["tail"]) + 10)
                && busy + team <= workers;
            if begins {
                at_work.push((now + 120 / team, team));
                ready.insert(row["tail"].clone(), now + 120 / team);
            }
            !begins
        });
    }
    ready
}

#[test]
fn what_three_customers_were_promised_holds_in_a_replay_of_the_whole_book() {
    for (tolerance, most_later) in [("", 1000.0), ("[promises]\nready_minutes = 5", 5.0)] {
        let desk = small_case();
        desk.edit("case/provider/provider.toml", "bays = 2\n", "");
        desk.edit(
            "case/provider/provider.toml",
            "9, licences = { B1 = 2 } }]",
            &format!("6, licences = {{ B1 = 6 }} }}]\n{tolerance}"),
        );
        let provider = serve(&desk);
        let customers = [("A", "12:00", [0, 70]), ("B", "10:00", [45, 0]), ("C", "08:30", [0, 15])];
        let mut visits = Vec::<Value>::new();
        for (name, leaves, late) in customers {
            add_airline(&desk, name, leaves, late);
            confirm(&desk, &provider, name);
            visits.extend(
                desk.json(&format!("{name}/out/agreement.json"))["visits"]
                    .as_array()
                    .unwrap()
                    .clone(),
            );
        }
        desk.succeed("provider-msp book --out book");
        let played = [0, 1].map(|scenario| {
            let landed = |tail: &str| {
                let customer =
                    customers.iter().find(|customer| tail.starts_with(customer.0)).unwrap();
                minute("2027-01-11T07:00Z") + i64::from(customer.2[scenario])
            };
            replay(&rows(&desk, "book/book.csv"), landed, 6)
        });
        assert_eq!(visits.len(), 9);
        let mut latest = 0.0_f64;
        for visit in &visits {
            let (tail, [arrival, due]) = (
                visit["tail"].as_str().unwrap(),
                ["arrival", "due"].map(|key| minute(visit[key].as_str().unwrap())),
            );
            let promised =
                [0, 1].map(|scenario| arrival + visit["ready_minutes"][scenario].as_i64().unwrap());
            let replayed = [0, 1].map(|scenario| played[scenario][tail]);
            let mean_after = |ready: [i64; 2], time: i64| {
                ready.iter().map(|ready| (ready - time).max(0)).sum::<i64>() as f64 / 2.0
            };
            assert!(mean_after(replayed, due) <= mean_after(promised, due) + 1.0, "{tail}");
            assert!(!tail.starts_with('C') || replayed == promised, "{tail}");
            latest = latest.max(mean_after(replayed, arrival) - mean_after(promised, arrival));
        }
        assert!(latest <= most_later && (latest > 5.0) == tolerance.is_empty(), "{latest}");
    }
}

#[test]
fn three_off_sick_take_three_rows_and_one_command() {
    let (desk, provider) = two_customers("");
    let ask = |id: &str| {
        desk.run(&format!("tailpact promises --provider {} --id {id}", provider.address))
    };
    assert!(restaff(&desk, "05:00", "").contains("Every promise holds") && ask("EARLY").ok);

    desk.write("case/provider/absences.csv", SICK);
    assert!(
        desk.succeed("provider-msp book case/provider --out before")
            .stdout
            .contains("run `provider-msp restaff`")
    );
    assert!(restaff(&desk, "05:00", "--dry-run").contains("no longer hold") && ask("EARLY").ok);
    let said = restaff(&desk, "05:00", "");
    assert!(said.contains("  EARLY: EARLY") && !said.contains("  LATE: "), "{said}");
    let all = assignments(&desk, "tonight");
    assert!(worker_minutes(&all) == 6 * 120 && all.iter().all(|row| !SICK.contains(&row["name"])));
    let (early, late) = (ask("EARLY"), ask("LATE"));
    assert!(!early.ok && late.ok && early.stdout.contains("was promised for"), "{}", early.stdout);
    assert!(!early.stdout.contains("LATE") && !early.stdout.contains("NAME"));

    // The service has not read the table, and knows of the absences from the book.
    add_airline(&desk, "THIRD", "17:30", [0, 0]);
    confirm(&desk, &provider, "THIRD");
    assert!(
        !desk
            .succeed("provider-msp book case/provider --out after")
            .stdout
            .contains("no longer fit")
    );
    assert_eq!(worker_minutes(&assignments(&desk, "after")), 9 * 120);
}

#[test]
fn a_late_aircraft_breaks_its_own_promise_and_work_under_way_is_finished() {
    let (desk, _provider) = two_customers("");
    restaff(&desk, "05:00", "--late EARLY/EARLY2=180");
    let broken = Vec::from_iter(
        rows(&desk, "tonight/promises.csv").into_iter().filter(|row| row["holds"] == "false"),
    );
    assert!(broken.len() == 1 && broken[0]["tail"] == "EARLY2", "{broken:?}");
    let planned = assignments(&desk, "tonight");
    assert!(
        planned
            .iter()
            .all(|row| row["tail"] != "EARLY2" || row["start"].as_str() >= "2027-01-11T10:10"),
        "{planned:#?}"
    );

    let sick = &planned[0]["name"];
    desk.write(
        "case/provider/absences.csv",
        format!("name,start,end\n{sick},2027-01-11T07:20Z,2027-01-11T18:00Z\n"),
    );
    restaff(&desk, "07:20", "");
    let all = assignments(&desk, "tonight");
    let last_of_the_sick =
        all.iter().filter(|row| row["name"] == *sick).map(|row| &row["end"]).max();
    assert_eq!(last_of_the_sick.unwrap(), "2027-01-11T07:20:00Z");
    // A job's last minute may be a part of one.
    assert!((720..730).contains(&worker_minutes(&all)), "{all:#?}");

    let said = desk.fail(
        "provider-msp restaff case/provider --now 2027-01-11T07:20Z --out tonight --late NONE=5",
    );
    assert!(said.contains("has no booked visit"), "{said}");
}

#[test]
fn a_restaffing_with_no_news_changes_no_sheet_and_no_account() {
    let desk = with_people("", "");
    desk.write("case/provider/people.csv", "name,station,licences,pattern,contractor_per_hour\nA,CAI,B1,day,\nB,CAI,B1,day,\nC,CAI,,day,10\nD,CAI,,day,10\n");
    add_airline(&desk, "T", "09:00", [0, 0]);
    confirm(&desk, &serve(&desk), "T");
    restaff(&desk, "05:00", "");
    let book = || {
        desk.succeed("provider-msp book case/provider --out book");
        (rows(&desk, "book/customers.csv"), assignments(&desk, "book"))
    };
    let before = book();
    assert!(before.0[0]["extra_cost"].parse::<f64>().unwrap() > 0.0);
    restaff(&desk, "07:20", "");
    assert_eq!(book(), before);

    desk.edit("case/provider/provider.toml", "CAI", "HRG");
    fs::remove_file(desk.path("case/provider/people.csv")).unwrap();
    desk.edit("case/provider/provider.toml", "name = 'day'", "workers = 4");
    let said =
        desk.fail("provider-msp restaff case/provider --now 2027-01-11T07:20Z --out tonight");
    assert!(said.contains("none of the stations"), "{said}");
}

#[test]
fn a_customer_has_its_own_prices_and_penalty() {
    let (desk, provider) = two_customers(
        "[[customer]]\nname = 'EARLY'\nprice = 200\nprice_factor = 0.5\nlate_cost_per_minute = 50",
    );
    desk.succeed("provider-msp book case/provider --out book --date 2027-01-11");
    let amount = |row: &Row, key: &str| row[key].parse::<f64>().unwrap();
    let accounts = rows(&desk, "book/customers.csv");
    assert_eq!(
        Vec::from_iter(
            accounts.iter().map(|row| (row["customer"].as_str(), amount(row, "income")))
        ),
        [("EARLY", 300.0), ("LATE", 150.0)]
    );
    let promises = rows(&desk, "book/promises.csv");
    let late: f64 = promises
        .iter()
        .filter(|row| row["customer"] == "EARLY")
        .map(|row| amount(row, "expected_late_minutes"))
        .sum();
    assert!((amount(&accounts[0], "late_cost") - 50.0 * late).abs() < 1.0);
    assert!(
        accounts.iter().all(|row| (amount(row, "income")
            - amount(row, "cost")
            - amount(row, "profit"))
        .abs()
            < 0.011)
    );
    desk.succeed("provider-msp book case/provider --out other --date 2027-01-12");
    assert!(
        rows(&desk, "other/customers.csv").is_empty() && rows(&desk, "other/book.csv").is_empty()
    );
    assert_eq!(rows(&desk, "book/book.csv").len(), 6);

    let airline = Service::start(&desk, "airline-sar serve EARLY");
    let replan = format!(
        "tailpact negotiate --airline {} --provider {} --replaces EARLY --out again",
        airline.address, provider.address
    );
    assert!(desk.fail(&replan).contains("give the same customer"));
    desk.succeed(&format!("{replan} --customer EARLY"));

    desk.succeed("tailpact run case --customer EARLY --out out");
    assert_eq!(desk.json("out/plan.json")["airline"]["price_cost"], 300.0);
    desk.succeed("tailpact check case out/plan.json");
    assert!(desk.fail("tailpact run case --customer NOBODY --out out").contains("NOBODY"));
    let set_for_confirming =
        desk.command("tailpact run case --out out").env("TAILPACT_CUSTOMER", "NOBODY").output();
    assert!(set_for_confirming.unwrap().status.success());
}

#[test]
fn a_report_has_nothing_of_the_book_beyond_its_days() {
    let (desk, provider) = two_customers("");
    add_airline(&desk, "MARCH", "17:00", [0, 20]);
    for file in ["MARCH/flights.csv", "MARCH/aircraft.csv"] {
        desk.write(file, desk.read(file).replace("2027-01-", "2027-03-"));
    }
    confirm(&desk, &provider, "MARCH");
    add_airline(&desk, "FOURTH", "17:00", [0, 20]);
    confirm(&desk, &provider, "FOURTH");
    let (_, page) = crate::released::http(&provider, "GET /v1/negotiations/FOURTH/report");
    assert!(page.contains("EARLY1") && !page.contains("MARCH1"));
}

#[tokio::test]
async fn planning_tools_restaff_and_ask_after_their_promises() {
    let (desk, provider) = two_customers("");
    let mut workforce =
        WorkforceServiceClient::connect(format!("http://{}", provider.address)).await.unwrap();
    let absent = |name: &str| provider::Absence {
        name: name.into(),
        date: "2027-01-11".into(),
        ..Default::default()
    };
    let request = |names: &[&str]| provider::RestaffRequest {
        now: Some("2027-01-11T05:00Z".parse::<Minute>().unwrap().into()),
        absences: names.iter().copied().map(absent).collect(),
        ..Default::default()
    };
    assert_eq!(
        workforce.restaff(request(&["Nobody"])).await.unwrap_err().code(),
        tonic::Code::InvalidArgument
    );
    let mut broken = async |names| {
        workforce.restaff(request(names)).await.unwrap().into_inner().work.unwrap().broken.len()
    };
    assert_eq!(broken(&["NAME1", "NAME2"]).await, 4);
    assert_eq!(broken(&[]).await, 0);
    let work = workforce
        .get_work(provider::GetWorkRequest::default())
        .await
        .unwrap()
        .into_inner()
        .work
        .unwrap();
    assert_eq!((work.accounts.len(), work.plan.unwrap().visits.len()), (2, 6));

    let airline = Service::start(&desk, "airline-sar serve LATE");
    let served = Service::start(
        &desk,
        &format!("tailpact serve --airline {} --provider {}", airline.address, provider.address),
    );
    let mut asking =
        FollowUpServiceClient::connect(format!("http://{}", served.address)).await.unwrap();
    let anothers = coordinator::GetPromisesRequest { negotiation_id: "EARLY".into() };
    assert_eq!(asking.get_promises(anothers).await.unwrap_err().code(), tonic::Code::NotFound);
}

#[test]
fn the_recipes_of_the_manual_work() {
    let desk = Desk::new();
    fs::remove_dir_all(desk.path("case")).unwrap();
    desk.succeed("tailpact example case --workforce");
    let [promises, customer] = blocks("book", "toml").try_into().unwrap();
    let settings = desk.read("case/provider/provider.toml");
    assert!(settings.contains(&customer));
    desk.write("case/provider/provider.toml", settings + &promises);
    let (airline, provider) =
        (Service::start(&desk, "airline-sar serve case/airline"), serve(&desk));
    desk.succeed(&format!(
        "tailpact negotiate --airline {} --provider {} --id week2 --customer Nile --confirm --max-rounds 1 --time-limit 5 --out out",
        airline.address, provider.address
    ));
    let ([book, restaff, ask], sick) =
        (blocks("book", "sh").try_into().unwrap(), blocks("book", "csv").concat());
    let is_sick =
        |row: &Row| row["local_start"].as_str() < "2027-01-12 06" && sick.contains(&row["name"]);
    desk.succeed(book.trim_end());
    assert!(assignments(&desk, "tonight").iter().any(is_sick));
    desk.write("case/provider/absences.csv", &sick);
    let said = desk.succeed(restaff.trim_end()).stdout;
    assert!(!assignments(&desk, "tonight").iter().any(is_sick));
    let asked = desk.run(&ask.trim_end().replace("127.0.0.1:50052", &provider.address));
    assert_eq!(asked.ok, said.contains("Every promise holds"), "{said}{}", asked.stderr);
}
