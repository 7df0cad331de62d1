use std::fs;

use jiff::civil::{Date, date};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use tailpact_airline_case::Zones;
use tailpact_shared_model::Minute;

use super::{
    file::{Choices, File},
    legs,
};
use crate::options::days_after;

/// A record with each text at its position.
fn record(fields: &[(usize, &str)]) -> String {
    let mut record = " ".repeat(200);
    for (at, text) in fields {
        record.replace_range(at - 1..at - 1 + text.len(), text);
    }
    record + "\n"
}

/// XX 41, daily in July 2005, with some fields changed.
fn leg(changes: &[(usize, &str)]) -> String {
    let usual = "3 XX   410101J01JUL0531JUL051234567 RUN21302130+0400  DZA22402240+0300  733";
    record(&[&[(1, usual)], changes].concat())
}

fn block(mode: &str, legs: &[String]) -> String {
    let (carrier, padding) = (record(&[(1, "2"), (2, mode), (3, "XX")]), "0".repeat(200));
    format!("{carrier}{padding}\n{}{}", legs.concat(), record(&[(1, "5 XX")]))
}

fn read(text: &str, choices: Choices) -> Result<File, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, text).unwrap();
    File::read(file.path(), choices).map_err(|error| error.to_string())
}

fn unfold(text: &str, from: Date, days: i32) -> Result<legs::Unfolded, String> {
    Ok(legs::unfold(&read(text, Choices::default())?.legs, &(from..=days_after(from, days - 1)))
        .unwrap())
}

/// The days of July with a departure.
fn days(changes: &[(usize, &str)]) -> Vec<i8> {
    let legs = unfold(&block("L", &[leg(changes)]), date(2005, 7, 1), 31).unwrap().legs;
    legs.iter().map(|leg| leg.date.day()).collect()
}

/// Of the legs of Monday 4 July.
fn times(text: &str) -> Vec<String> {
    let legs = unfold(text, date(2005, 7, 4), 1).unwrap().legs;
    let show = |time: Minute| time.timestamp().strftime("%d %H:%M").to_string();
    legs.iter().map(|leg| format!("{} to {}", show(leg.departure), show(leg.arrival))).collect()
}

#[test]
fn periods_weekdays_and_rates_choose_the_dates() {
    assert_eq!(days(&[(15, "05JUL0513JUL051 3    ")]), [6, 11, 13]);
    assert_eq!(days(&[(15, "04JUL0531JUL051 3    2")]), [4, 6, 18, 20]);
    assert_eq!(days(&[(15, "20JUL0500XXX00      7")]), [24, 31]);
    assert_eq!(days(&[(15, "00XXX0002JUL05")]), [1, 2]);
}

#[test]
fn each_block_has_its_own_time_mode() {
    let text = block("L", &[leg(&[])]) + &block("U", &[leg(&[(6, "  42")])]);
    // 21:30 UTC on the 3rd is on the 4th in Réunion.
    assert_eq!(times(&text), ["03 21:30 to 03 22:40", "04 17:30 to 04 19:40"]);
    assert_eq!(times(&text.replace('\n', "")), times(&text));
}

#[test]
fn the_date_variation_dates_the_arrival() {
    let with = |changes: &[(usize, &str)]| times(&block("L", &[leg(changes)]));
    assert_eq!(with(&[(58, "0230")]), ["04 17:30 to 04 23:30"]);
    assert_eq!(with(&[(58, "2240"), (193, "01")]), ["04 17:30 to 05 19:40"]);
    assert_eq!(with(&[(44, "0010"), (58, "2350"), (193, "0A")]), ["03 20:10 to 03 20:50"]);
    // The leg of the 3rd at 2400 is the one that leaves on the 4th.
    assert_eq!(with(&[(44, "2400"), (58, "0030")]), ["03 20:00 to 03 21:30"]);
}

#[test]
fn a_later_leg_leaves_on_its_own_day_whether_or_not_its_period_was_moved() {
    let first = leg(&[(15, "03JUL0510JUL05      7")]);
    for period in ["04JUL0511JUL051      ", "03JUL0510JUL05      7"] {
        let second =
            leg(&[(12, "02"), (15, period), (37, "DZA01000100+0300  HAH02000200"), (193, "11")]);
        let text = block("L", &[first.clone(), second]);
        assert_eq!(times(&text), ["03 22:00 to 03 23:00"]);
        assert_eq!(unfold(&text, date(2005, 7, 3), 2).unwrap().legs[0].onward, Some(1));
    }
}

#[test]
fn duplicates_count_once_and_conflicts_are_named() {
    let text = block("L", &[leg(&[]), leg(&[(10, "02")]), leg(&[(73, "735")])]);
    let unfolded = unfold(&text, date(2005, 7, 4), 1).unwrap();
    assert_eq!((unfolded.legs.len(), unfolded.repeated), (1, 2));
    assert_eq!(Vec::from_iter(unfolded.conflicts), [(3, 5)]);
}

#[test]
fn an_onward_flight_follows_after_its_layover() {
    let back = leg(&[(6, "  42"), (37, "DZA23302330+0300  RUN02300230+0400")]);
    for (layover, onward) in [(" ", 1), ("1", 3)] {
        let text = block("L", &[leg(&[(138, "XX   42"), (145, layover)]), back.clone()]);
        assert_eq!(unfold(&text, date(2005, 7, 4), 2).unwrap().legs[0].onward, Some(onward));
    }
}

#[test]
fn every_faulty_field_is_named() {
    let text = block("L", &[leg(&[(15, "31JUN05"), (44, "2575")]), "3 XX   41\n".to_owned()]);
    let message = unfold(&text, date(2005, 7, 4), 1).err().unwrap();
    for cause in
        [":3: period from: \"31JUN05\"", ":3: departure time: \"2575\"", ":4: the leg record ends"]
    {
        assert!(message.contains(cause), "{message}");
    }
    assert!(unfold(&leg(&[]), date(2005, 7, 4), 1).err().unwrap().contains("no carrier record"));
}

#[test]
fn any_leg_is_the_same_in_both_modes() {
    let mut rng = Rng::seed_from_u64(1);
    for _ in 0..200 {
        let departure = "2005-07-04T00:00Z".parse::<Minute>().unwrap() + rng.random_range(0..9000);
        let arrival = departure + rng.random_range(20..1100);
        let offsets = [(); 2].map(|()| rng.random_range(-22..27) * 30);
        for (mode, shifts) in [("L", offsets), ("U", [0, 0])] {
            let [leaves, lands] = [departure + shifts[0], arrival + shifts[1]]
                .map(|time| Zones::default().clock("", time));
            let [from, to] = offsets.map(|o: i32| {
                format!("{}{:02}{:02}", if o < 0 { '-' } else { '+' }, o.abs() / 60, o.abs() % 60)
            });
            let period = leaves.strftime("%d%b%y%d%b%y").to_string();
            let stations = format!(
                "RUN{}{from}  DZA{}{to}",
                leaves.strftime("%H%M%H%M"),
                lands.strftime("%H%M%H%M")
            );
            let variation = ["0A", "00", "01", "02"][(lands.day() - leaves.day() + 1) as usize];
            let text = block(mode, &[leg(&[(15, &period), (37, &stations), (193, variation)])]);
            let legs = unfold(&text, date(2005, 7, 1), 14).unwrap().legs;
            let found: Vec<_> = legs.iter().map(|leg| (leg.departure, leg.arrival)).collect();
            assert_eq!(found, [(departure, arrival)], "{text}");
        }
    }
}

#[test]
fn a_damaged_record_gives_sound_legs_or_a_message() {
    let mut rng = Rng::seed_from_u64(2);
    for _ in 0..500 {
        let changes = [(); 3].map(|()| {
            let at = if rng.random_bool(0.1) { 193 } else { rng.random_range(2..76) };
            (at, *["0", "9", " ", "-", "A", "99"].choose(&mut rng).unwrap())
        });
        match unfold(&block("L", &[leg(&changes)]), date(2005, 7, 4), 7) {
            Ok(unfolded) => assert!(unfolded.legs.iter().all(|leg| leg.departure < leg.arrival)),
            Err(message) => assert!(message.contains(":3: "), "{message}"),
        }
    }
}

#[test]
fn a_leg_belongs_to_the_airline_whose_aircraft_flies_it() {
    let duplicate =
        leg(&[(6, "  45")]) + &record(&[(1, "4 XX   450101J"), (29, "AB050RUNDZAYY    1")]);
    let own_legs = [
        leg(&[]),
        leg(&[(6, "  42"), (129, "YY"), (149, "L")]),
        leg(&[(6, "  43"), (129, "YY"), (149, "S")]),
        leg(&[(6, "  44"), (149, "X")]),
        duplicate,
    ];
    let text = block("L", &own_legs)
        + &block("L", &[leg(&[(3, "YY    1"), (44, "2000")]), leg(&[(3, "YY    2"), (129, "ZZ")])]);
    let flights = |carrier| {
        let file = read(&text, Choices { carrier, local: None }).unwrap();
        assert_eq!(file.legs.len() + file.flown_by_others + file.of_other_carriers, 7);
        Vec::from_iter(file.legs.into_iter().map(|leg| leg.designator)).join(" ")
    };
    assert_eq!([Some("xx"), Some("YY"), None].map(flights), ["XX41", "XX43 YY1", "XX41 XX43 YY1"]);
}

#[test]
fn trains_and_trucks_are_counted_however_long_they_take() {
    let text = block("L", &[leg(&[]), leg(&[(73, "TRN")]), leg(&[(14, "V"), (193, "05")])]);
    let file = read(&text, Choices::default()).unwrap();
    assert_eq!((file.legs.len(), file.surface), (1, 2));
}

#[test]
fn a_fictitious_point_is_flown_through() {
    let out = leg(&[(55, "QZX18001800+0000")]);
    let on = leg(&[(12, "02"), (37, "QZX18001800+0000")]);
    assert_eq!(times(&block("L", &[out.clone(), on])), ["04 17:30 to 04 19:40"]);
    assert_eq!(unfold(&block("L", &[out]), date(2005, 7, 4), 1).unwrap().halves, 1);
}

#[test]
fn an_open_period_ends_with_the_carrier_records() {
    let text = record(&[(1, "2LXX"), (15, "03JUL0505JUL05")]) + &leg(&[(15, "00XXX0000XXX00")]);
    let legs = unfold(&text, date(2005, 7, 1), 31).unwrap().legs;
    assert!(legs.iter().map(|leg| leg.date.day()).eq([3, 4, 5]));
}

#[test]
fn an_itinerary_that_is_used_again_loses_no_leg() {
    let first = |day: &str| leg(&[(15, &day.repeat(2))]);
    let second = |day: &str| {
        leg(&[(12, "02"), (15, &day.repeat(2)), (37, "DZA01000100+0300  HAH02000200"), (193, "11")])
    };
    for [one, other] in [["05JUL05", "06JUL05"], ["04JUL05", "05JUL05"]] {
        let text = block("L", &[first("04JUL05"), second(one), first("05JUL05"), second(other)]);
        let legs = unfold(&text, date(2005, 7, 1), 9).unwrap().legs;
        assert!(legs.iter().map(|leg| leg.date.day()).eq([4, 5, 5, 6]), "{one}");
    }
}

#[test]
fn a_tape_of_any_length_is_read_and_its_mode_can_be_overridden() {
    let tape = block("U", &["0".repeat(16_000_000), leg(&[])]).replace('\n', "");
    let file = read(&tape, Choices { carrier: None, local: Some(true) }).unwrap();
    assert_eq!(
        (file.legs[0].line, file.legs[0].leaving(date(2005, 7, 4)).1.to_string()),
        (80_003, "2005-07-04T17:30:00Z".to_owned())
    );
}
