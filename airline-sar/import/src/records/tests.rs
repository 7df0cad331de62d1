use std::fs;

use jiff::{Timestamp, tz::TimeZone};
use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::*;

const EXPO: &str = "Year,Month,DayofMonth,UniqueCarrier,FlightNum,TailNum,Origin,Dest,CRSDepTime,\
                    CRSArrTime,CRSElapsedTime,DepTime,ArrTime,Cancelled,Diverted\n";

fn read(bytes: impl AsRef<[u8]>, zones: &Zones) -> Result<Records, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    let selection = Selection {
        source: Source::Bts,
        carriers: Carriers::Named("9E"),
        dates: Date::MIN..=Date::MAX,
        airport_ids: None,
    };
    let (mut reading, files) = (Reading::default(), [file.path().to_owned()]);
    let records = Records::read(&mut reading, &files, (&Conventions::default(), zones), &selection);
    reading.finish(Ok(records)).map_err(|error| error.to_string())
}

fn expo(rows: &str) -> Vec<Operation> {
    read(format!("{EXPO}{rows}"), &Zones::default()).unwrap().operations
}

fn assert_times(row: &str, departure: &str, arrival: &str) {
    let flight = &expo(row)[0];
    let expected = (departure.parse().unwrap(), arrival.parse().unwrap());
    assert_eq!((flight.departure, flight.arrival), expected, "{row}");
}

#[test]
fn midnight_as_2400_is_the_next_day() {
    assert_times("2008,1,31,9E,1,N1,DEN,SLC,2400,130,90", "2008-02-01T07:00Z", "2008-02-01T08:30Z");
    assert_times(
        "2008,1,31,9E,1,N1,DEN,SLC,2230,2400,NA",
        "2008-02-01T05:30Z",
        "2008-02-01T07:00Z",
    );
}

#[test]
fn times_have_no_leading_zeros_and_arrivals_no_date() {
    assert_times("2008,1,5,9E,1,N1,DEN,SLC,5,45", "2008-01-05T07:05Z", "2008-01-05T07:45Z");
    assert_times("2008,1,5,9E,1,N1,LAX,JFK,2200,615", "2008-01-06T06:00Z", "2008-01-06T11:15Z");
    // Westwards, a flight can land at an earlier time of day, or on the day before.
    assert_times("2008,1,5,9E,1,N1,ATL,BHM,5,2355", "2008-01-05T05:05Z", "2008-01-05T05:55Z");
    assert_times("2020,1,5,9E,1,N1,GUM,HNL,700,1810", "2020-01-04T21:00Z", "2020-01-05T04:10Z");
}

#[test]
fn an_actual_time_can_fall_on_another_day() {
    let flights = expo(
        "2008,1,5,9E,1,N1,DEN,SLC,5,135,90,2358,120\n2008,1,5,9E,2,N1,DEN,SLC,2130,2300,90,130,305",
    );
    let delays: Vec<_> = flights.iter().map(|f| (f.departure_delay, f.arrival_delay)).collect();
    assert_eq!(delays, [(Some(-7), Some(-15)), (Some(240), Some(245))]);
}

#[test]
fn clocks_change_but_not_everywhere() {
    for (date, airport, utc) in [
        ("2008,3,8", "DEN", "2008-03-08T19"),
        ("2008,3,9", "DEN", "2008-03-09T18"),
        ("2008,11,2", "DEN", "2008-11-02T19"),
        ("2008,3,9", "PHX", "2008-03-09T19"),
        ("2008,3,9", "HNL", "2008-03-09T22"),
        ("2008,3,9", "SJU", "2008-03-09T16"),
    ] {
        let row = format!("{date},9E,1,N1,{airport},{airport},1200,1230");
        assert_times(&row, &format!("{utc}:00Z"), &format!("{utc}:30Z"));
    }
    assert_times("2008,3,8,9E,1,N1,LAX,JFK,2200,715", "2008-03-09T06:00Z", "2008-03-09T11:15Z");
    // The scheduled length says which 01:30 is meant.
    assert_times("2008,11,2,9E,1,N1,DEN,PHX,130,220,110", "2008-11-02T07:30Z", "2008-11-02T09:20Z");
    assert_times("2008,11,2,9E,1,N1,DEN,PHX,130,320,110", "2008-11-02T08:30Z", "2008-11-02T10:20Z");
}

#[test]
fn cancelled_and_diverted_rows_have_holes() {
    for hole in ["NA", "\\N", ""] {
        let rows = "2008,1,5,9E,1,?,DEN,SLC,900,1030,?,?,?,1.00,0\n2008,1,5,9E,2,N1,DEN,SLC,910,?,\
                    90,915,?,0,1";
        let flights = expo(&rows.replace('?', hole));
        assert!(flights[0].cancelled && flights[0].tail.is_empty() && !flights[1].cancelled);
        assert_eq!((flights[0].arrival_delay, flights[1].arrival_delay), (None, None));
        assert_eq!(flights[1].arrival - flights[1].departure, 90);
    }
}

#[test]
fn a_tail_need_not_be_utf8() {
    let rows = b"2002,1,5,9E,1,N12\xe4\xe6,DEN,SLC,900,1030\n2002,1,5,9E,2,\xe4NKNO\xe6,DEN,SLC,910,1040\n";
    let flights = read([EXPO.as_bytes(), rows].concat(), &Zones::default()).unwrap().operations;
    assert!(flights[0].tail.starts_with("N12") && flights[1].tail.is_empty());
}

#[test]
fn every_row_is_accounted_for() {
    let first = "2008,1,5,9E,1,N1,DEN,SLC,900,1030\n";
    let rows = format!(
        "{EXPO}{first}2008,1,5,9E,1,N1,SLC,BOI,1100,1200\n{first}2008,1,5,F9,1,N2,DEN,SLC,900,1030"
    );
    assert_eq!(
        read(rows, &Zones::default()).unwrap().account(),
        "Read 4 rows and kept 2. Of other carriers (F9): 1. Repeating another row's flight: 1."
    );
}

#[test]
fn all_layouts_give_the_same_flight() {
    let expected = expo("2015,1,2,9E,7,N1,OKC,CLT,635,958,143,631,1001,0,0");
    assert_eq!((expected[0].departure_delay, expected[0].arrival_delay), (Some(-4), Some(3)));
    for layout in [
        "YEAR,MONTH,DAY,AIRLINE,FLIGHT_NUMBER,TAIL_NUMBER,ORIGIN_AIRPORT,DESTINATION_AIRPORT,\
         SCHEDULED_DEPARTURE,DEPARTURE_DELAY,SCHEDULED_ARRIVAL,ARRIVAL_DELAY\n2015,1,2,9E,7,N1,\
         OKC,CLT,0635,-4,0958,3",
        "FL_DATE,OP_UNIQUE_CARRIER,OP_CARRIER,TAIL_NUM,OP_CARRIER_FL_NUM,ORIGIN,ORIGIN_CITY_NAME,\
         DEST,CRS_DEP_TIME,DEP_DELAY,CRS_ARR_TIME,ARR_DELAY\n1/2/2015 12:00:00 \
         AM,9E,9E,N1,7,OKC,\"Oklahoma City, OK\",CLT,0635,-4.00,0958,3.00,,\n1/13/2015 12:00:00 \
         AM,F9",
        "\"FlightDate\",\"Reporting_Airline\",\"Tail_Number\",\"Flight_Number_Reporting_Airline\",\
         \"Origin\",\"Dest\",\"CRSDepTime\",\"DepDelay\",\"CRSArrTime\",\"ArrDelay\",\n2015-01-02,\
         \"9E\",\"N1\",\"7\",\"OKC\",\"CLT\",\"0635\",-4.00,\"0958\",3.00,",
        "carrier;flight;tail;from;to;STD;STA;ATD;ATA\n9E;7;N1;OKC;CLT;2015-01-02T12:35Z;\
         2015-01-02 09:58-05:00;2015-01-02T12:31Z;2015-01-02T15:01Z",
    ] {
        assert_eq!(read(layout, &Zones::default()).unwrap().operations, expected, "{layout}");
    }
}

#[test]
fn an_airport_with_no_known_zone_is_named_once_with_the_flag() {
    let text =
        format!("{EXPO}2008,1,5,9E,1,N1,QQQQ,DEN,900,1030\n2008,1,5,9E,2,N1,DEN,QQQQ,1100,1230");
    let message = read(&text, &Zones::default()).err().unwrap();
    assert!(message.contains("1 problem") && message.contains(":2: Origin: "), "{message}");
    assert!(message.contains("--airport-zone QQQQ="), "{message}");
    let zones = [("QQQQ".to_owned(), "America/Denver".parse().unwrap())].into_iter().collect();
    assert_eq!(read(&text, &zones).unwrap().operations.len(), 2);
}

#[test]
fn a_fault_on_every_row_is_cut_short() {
    let text = EXPO.to_owned() + &"2008,1,5,9E,1,N1,DEN,SLC,975,1030\n".repeat(300);
    let message = read(text, &Zones::default()).err().unwrap();
    assert!(message.contains(":2: CRSDepTime: \"975\"") && message.ends_with("and 280 more"));
}

#[test]
fn any_flight_is_read_back_from_its_local_clocks() {
    let (mut rng, zones) = (Rng::seed_from_u64(1), Zones::default());
    let airports = ["DEN", "JFK", "PHX", "HNL", "SJU", "GUM", "ANC", "PPG"];
    let (mut rows, mut expected) = (String::new(), Vec::new());
    let clocks_change =
        ["2008-03-08T12:00Z", "2008-11-01T12:00Z"].map(|t| t.parse::<Timestamp>().unwrap());
    for number in 0..1500 {
        let departure = Minute::containing(*clocks_change.choose(&mut rng).unwrap())
            + rng.random_range(0..2880);
        let [origin, destination] = [(); 2].map(|()| *airports.choose(&mut rng).unwrap());
        let block = rng.random_range(120..700);
        let hhmm = |airport, time| zones.clock(airport, time).strftime("%-H%M").to_string();
        let date = zones.clock(origin, departure).strftime("%Y,%-m,%-d").to_string();
        let (leaves, lands) = (hhmm(origin, departure), hhmm(destination, departure + block));
        // A flight that leaves and lands in a repeated hour could be either of two.
        let repeated = |airport, time| {
            let zone: &TimeZone = zones.of(airport).unwrap();
            zone.to_ambiguous_timestamp(zones.clock(airport, time)).is_ambiguous()
        };
        if !(repeated(origin, departure) && repeated(destination, departure + block)) {
            rows +=
                &format!("{date},9E,{number},N1,{origin},{destination},{leaves},{lands},{block}\n");
            expected.push((number.to_string(), departure, departure + block));
        }
    }
    let mut found: Vec<_> =
        expo(&rows).into_iter().map(|f| (f.number, f.departure, f.arrival)).collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
}

#[test]
fn a_damaged_row_is_kept_counted_or_named() {
    let mut rng = Rng::seed_from_u64(2);
    let junk = [
        "",
        "NA",
        "-1",
        "2400",
        "9999",
        "0",
        "2147483647",
        "é",
        "24:00",
        "1e9",
        "9999-12-31T23:59Z",
    ];
    for _ in 0..500 {
        let mut cells: Vec<_> =
            "2008,12,31,9E,1,N1,DEN,SLC,900,1030,90,905,1031,0,0".split(',').collect();
        for _ in 0..2 {
            cells[rng.random_range(0..15)] = junk.choose(&mut rng).unwrap();
        }
        match read(EXPO.to_owned() + &cells.join(","), &Zones::default()) {
            Ok(records) => assert_eq!(
                records.operations.len() + records.of_other_carriers + records.unscheduled,
                1
            ),
            Err(message) => assert!(message.contains(":2: "), "{message}"),
        }
    }
}

#[test]
fn a_carrier_is_found_in_any_layout_or_the_filter_is_refused() {
    let table = |heading: &str, [wanted, other]: [&str; 2]| {
        let rows =
            [wanted, other].map(|cell| format!("2026-04-06,{cell},ORD,DEN,0800,0940\n")).concat();
        read(
            format!("FL_DATE,{heading},ORIGIN,DEST,CRS_DEP_TIME,CRS_ARR_TIME\n{rows}"),
            &Zones::default(),
        )
    };
    for found in [table("MKT_UNIQUE_CARRIER", ["9E", "DL"]), table("Flight", ["9E12", "DAL 3"])] {
        assert_eq!(found.unwrap().account().split(" Of").next(), Some("Read 2 rows and kept 1."));
    }
    let message = table("Company", ["9E", "DL"]).err().unwrap();
    assert!(
        message.contains("\"Company\"") && message.contains("--carrier cannot be applied"),
        "{message}"
    );
}

#[test]
fn any_time_of_day_is_read_back_to_the_nearest_minute() {
    let mut rng = Rng::seed_from_u64(3);
    for _ in 0..2000 {
        let second = rng.random_range(0..86_400);
        let time = Timestamp::from_second(second).unwrap();
        let (spelling, rounded) = *[
            ("%H:%M:%S", 30),
            ("%-I:%M:%S %p", 30),
            ("%H:%M:%S.250", 30),
            ("%I:%M%P", 0),
            ("%-Hh%M", 0),
            ("%-H%M", 0),
        ]
        .choose(&mut rng)
        .unwrap();
        let text = time.strftime(spelling).to_string();
        assert_eq!(
            clock::Clock::parse(&text),
            Some(clock::Clock((second as i32 + rounded) / 60)),
            "{text}"
        );
    }
    assert_eq!(
        ["13:00 PM", "9:60", "1:00:61", "1:00:00.x", "25h00"].map(clock::Clock::parse),
        [None; 5]
    );
}
