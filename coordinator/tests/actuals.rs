//! `import actuals`.

use crate::common::{
    Desk, blocks,
    day::{Day, ONE_CHECK, dated},
};

/// The rows that `text` comes to, and what was said.
fn import(day: &Day, text: &str, flags: &str) -> (String, String) {
    day.write("news.txt", dated(text));
    let line = format!(
        "tailpact import actuals news.txt --airline case/airline --out case/airline/actuals.csv {flags}"
    );
    let said = day.succeed(dated(&line).trim()).stdout;
    let table = day.read("case/airline/actuals.csv").replace("2027-03-01T", "").replace('Z', "");
    (table.split_once('\n').unwrap().1.to_owned(), said)
}

fn numbered() -> Day {
    let day = Day::new(ONE_CHECK);
    for table in ["flights", "delays"] {
        day.table(table, &day.read(&format!("case/airline/{table}.csv")).replace("\nF", "\nXX"));
    }
    day
}

#[test]
fn the_recipe_for_importing_actuals_works() {
    let desk = Desk::new();
    let of_actuals =
        |kind, word| blocks("importing", kind).into_iter().find(|block| block.contains(word));
    desk.write("movements.txt", of_actuals("text", "MVT").unwrap());
    desk.succeed(of_actuals("sh", "import actuals").unwrap().trim());
    assert!(
        desk.read("case/airline/actuals.csv")
            .contains("XX237,2027-01-12T05:50Z,2027-01-12T07:55Z,,DOH,AC20")
    );
}

#[test]
fn messages_are_read_in_their_order_with_their_framing_passed_over() {
    let messages = "QU CAIOPXX\r\n.LXRKKXX 010910\r\n\u{2}MVT\r\nXX001/01.T1.CAI\r\nAD0805/0815 EA0905 LXR\r\nDL93/0005\r\nPX120\r\nSI AA0000\r\n\u{3}\r\n\
        MVT\nXX001/01.T1.LXR\nAA0902/0909\n\nMVT\nXX2/01.T1.LXR\nED011020\n\nCOR MVT\nXX2/01.T1.LXR\nED011040\nNNNN\nMVT\nYY9/01.T7.AMM\nAA1000\n";
    let (rows, said) = import(&numbered(), messages, "");
    assert_eq!(rows, "XX1,08:05,09:09,,,T1,\nXX2,10:40,,,,,true\n");
    assert!(said.contains("Read 5 messages") && said.contains("YY9/01"), "{said}");
}

#[test]
fn a_diverted_flight_goes_on_as_its_onward_leg() {
    let day = numbered();
    let messages = "MVT\nXX1/01.T1.CAI\nAD0800/0810\n\nDIV\nXX1/01.T1.LXR\nEA0850 HRG\n\nMVT\nXX1/01.T1.HRG\nAA0845/0852\n\n\
        MVT\nXX1/01.T1.HRG\nAD0930/0940 EA1015 LXR\n";
    assert_eq!(
        import(&day, messages, "").0,
        "XX1,08:00,08:52,,HRG,T1,\nXX1-onward,09:30,10:15,,,T1,\n"
    );
    assert_eq!(day.plan("out", "--now @09:45").0["held"]["XX2"], 45);
}

#[test]
fn a_table_gives_what_was_known_by_now_and_of_two_rows_the_one_with_an_arrival() {
    let table =
        "flight,origin,destination,departure,arrival,actual_departure,actual_arrival,cancelled,tail
XX1,CAI,LXR,@08:00,@09:00,@08:01,,,T1
XX1,CAI,LXR,@08:00,@09:00,@08:30,@09:35,,T-1
XX2,LXR,CAI,@10:00,@11:00,@10:20,@11:15,,T1
XX3,CAI,HRG,@12:00,@13:00,,,true,
XX7,CAI,AMM,@12:00,@13:00,@12:00,@13:00,,T8
";
    let day = numbered();
    let (rows, said) = import(&day, table, "");
    assert_eq!(rows, "XX1,08:30,09:35,,,T1,\nXX2,10:20,11:15,,,T1,\nXX3,,,true,,,\n");
    assert!(said.contains("Flights of the case with no row: 1"), "{said}");
    assert_eq!(
        import(&day, table, "--now @10:10 --without-tails").0,
        "XX1,08:30,09:35,,,,\nXX2,10:10,,,,,true\n"
    );
}

#[test]
fn what_is_no_news_of_the_case_is_refused_and_nothing_is_written() {
    let day = numbered();
    for (text, cause) in [
        ("MVT\nXX1 left\n", "news.txt:2"),
        ("MVT\nXX1/01.T1.CAI\nAD2575\n", "AD2575 does not give a time"),
        (
            "MVT\nXX1/01.T1.CAI\nED010230\n",
            "over three hours before the flight of that day, or a week after (XX1/01 at CAI)",
        ),
        ("MVT\nXX1/17.T1.CAI\nAD0800\n", "none of the flights"),
    ] {
        day.write("news.txt", text);
        let said =
            day.fail("tailpact import actuals news.txt --airline case/airline --out actuals.csv");
        assert!(said.contains(cause) && !day.path("actuals.csv").exists(), "{said}");
    }
}

#[test]
fn rows_that_were_typed_for_other_flights_are_kept() {
    let (day, message) = (numbered(), "MVT\nXX1/01.T1.CAI\nAD0805\n");
    day.table("actuals", "flight,canceled,ETD\nXX1,,@08:30\nXX3,true,\n");
    let (rows, said) = import(&day, message, "");
    assert_eq!(rows, "XX1,08:05,,,,T1,\nXX3,,,true,,,\n");
    assert!(said.contains("Read 1 message.") && said.contains("kept: 1"), "{said}");

    let remarked = "flight,cancelled,remark\nXX3,true,no crew\n";
    day.table("actuals", remarked);
    let said = day.fail(
        "tailpact import actuals news.txt --airline case/airline --out case/airline/actuals.csv",
    );
    assert!(said.contains("would be lost") && day.read("case/airline/actuals.csv") == remarked);
}
