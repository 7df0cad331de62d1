//! JSON and TOML files: any spelling gives the same values, and any damage a message.

use std::fs;

use rand::{RngExt, SeedableRng, seq::IndexedRandom};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use tailpact_input_files::{Conventions, InputError, PlanFile, Reading, VisitsFile};
use tempfile::NamedTempFile;

const VISITS: &str = r#"{"format": 1, "routes": [{"tail": "T", "flights": ["A"]}], "visits": [{"tail": "T", "station": "CAI", "team": 9,
  "arrival": "2027-01-11T17:35Z", "due": "2027-01-12T04:10Z", "workload_hours": 50, "landed_minutes": [0, 12]}]}"#;
const SETTINGS: &str = "count = 9\ncosts = { 5 = 670.5 }\n[tables]\ntime_zone = \"UTC\"\ncolumns \
                        = { origin = \"De\", flights = { tail = 2 } }\n";

fn saved(bytes: impl AsRef<[u8]>) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    file
}

fn settings(file: &NamedTempFile) -> Result<Option<i32>, InputError> {
    let mut reading = Reading::default();
    let count = reading.settings(file.path(), "", |file| {
        file.numbers_by_integer("costs");
        file.section("tables", Conventions::read);
        file.integer("count")
    });
    reading.finish(Ok(count.flatten()))
}

#[test]
fn a_whole_number_may_be_written_in_any_way_and_no_other_number_may() {
    let mut rng = Rng::seed_from_u64(1);
    for _ in 0..100 {
        let (number, ending) = (
            rng.random_range(1..100_000),
            *["", ".0", ".000", "e0", "0e-1", ".5"].choose(&mut rng).unwrap(),
        );
        let (text, expected) =
            (format!("{number}{ending}"), Some(number).filter(|_| ending != ".5"));
        let file =
            saved(VISITS.replace("12]", &format!("{text}]")).replace(": 9", &format!(": {text}")));
        assert_eq!(
            VisitsFile::read_proposal(file.path())
                .ok()
                .map(|proposal| proposal.visits[0].landed[1]),
            expected,
            "{text}"
        );
        assert_eq!(
            PlanFile::read(file.path()).ok().and_then(|plan| plan.visits[0].team),
            expected,
            "{text}"
        );
        assert_eq!(
            settings(&saved(SETTINGS.replace('9', &text))).ok().flatten(),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_damaged_file_gives_values_or_a_message_that_names_it() {
    let mut rng = Rng::seed_from_u64(2);
    for _ in 0..500 {
        let [json, toml] = [VISITS, SETTINGS].map(|text| {
            let mut bytes = text.as_bytes().to_vec();
            for _ in 0..rng.random_range(1..3) {
                bytes[rng.random_range(0..text.len())] =
                    *b"\0\xff\"{}[],:=.-e09 \n".choose(&mut rng).unwrap();
            }
            saved(bytes)
        });
        let errors = [
            (VisitsFile::read_proposal(json.path()).err(), &json),
            (PlanFile::read(json.path()).err(), &json),
            (settings(&toml).err(), &toml),
        ];
        for (message, file) in
            errors.into_iter().filter_map(|(error, file)| Some((error?.to_string(), file)))
        {
            assert!(
                message.lines().skip(1).all(|line| line.contains(file.path().to_str().unwrap())),
                "{message}"
            );
        }
    }
}

#[test]
fn an_accent_is_the_same_however_it_is_stored() {
    for tail in ["É", "E\u{301}", "E\\u0301"] {
        let plan =
            PlanFile::read(saved(VISITS.replace("\"T\"", &format!("\"{tail}\""))).path()).unwrap();
        assert_eq!(plan.routes[0].tail, "É");
    }
}
