//! When two names mean the same airport, fleet or aircraft.

use std::{borrow::Cow, collections::HashMap, sync::LazyLock};

static IATA_BY_ICAO: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let lines =
        include_str!("../data/airport-codes.txt").lines().filter(|line| !line.starts_with('#'));
    lines.flat_map(|line| line.split(' ')).filter_map(|pair| pair.split_once('=')).collect()
});

/// What all names of one airport have in common: its IATA code in capitals, if it has one.
pub fn airport_key(name: &str) -> Cow<'_, str> {
    let name = name.trim();
    let capitals = if name.chars().any(char::is_lowercase) {
        Cow::Owned(name.to_uppercase())
    } else {
        Cow::Borrowed(name)
    };
    let iata = (capitals.len() == 4).then(|| IATA_BY_ICAO.get(&*capitals)).flatten();
    iata.map_or(capitals, |&iata| Cow::Borrowed(iata))
}

pub fn same_airport(one: &str, other: &str) -> bool {
    one == other || airport_key(one) == airport_key(other)
}

/// The name of a fleet or an aircraft, in capitals and without spaces.
pub fn name_key(name: &str) -> Cow<'_, str> {
    match name.chars().any(|c| c.is_lowercase() || c.is_whitespace()) {
        true => name.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_uppercase).collect(),
        false => Cow::Borrowed(name),
    }
}

/// Counts `names` in a note that says `what` they are, unless there are none.
pub fn note_names(notes: &mut Vec<String>, names: &[String], what: &str) {
    const SHOWN: usize = 5;
    let more = if names.len() > SHOWN { " and more" } else { "" };
    let shown = Vec::from_iter(names.iter().take(SHOWN).map(|name| format!("{name:?}"))).join(", ");
    notes.extend(names.first().map(|_| format!("{what}: {}, namely {shown}{more}", names.len())));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_name_one_airport_in_either_system_and_any_case() {
        assert_eq!(
            ["SBRJ", "sbrj", " sdu", "Base 2", "KJFK"].map(airport_key),
            ["SDU", "SDU", "SDU", "BASE 2", "JFK"]
        );
        assert!(!same_airport("SBRJ", "SBSP") && name_key("a 320") == "A320");
    }
}
