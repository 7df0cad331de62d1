//! An aircraft's counters are plain numbers in the `Case` message, so one that is left out reads as 0.

use tailpact_proto::airline::v1 as wire;

use tailpact_shared_model::note_names;

/// What a planning tool is told of the counters that it sent.
pub fn counter_warnings(case: &wire::Case) -> Vec<String> {
    let tails = |matches: fn(&wire::Aircraft) -> bool| {
        Vec::from_iter(
            case.aircraft
                .iter()
                .filter(|&aircraft| matches(aircraft))
                .map(|aircraft| aircraft.tail.clone()),
        )
    };
    let mut warnings = Vec::new();
    if case.settings.as_ref().is_some_and(|settings| !settings.check_types.is_empty()) {
        let unread = tails(|aircraft| {
            aircraft.flying_minutes != 0 || aircraft.takeoffs != 0 || aircraft.last_check.is_some()
        });
        note_names(
            &mut warnings,
            &unread,
            "aircraft whose own counters are not read, since with check_types they stand in `counters`",
        );
        return warnings;
    }
    for (field, doubtful) in [
        (
            "flying_minutes",
            tails(|aircraft| aircraft.flying_minutes == 0 && !aircraft.counters_given),
        ),
        ("takeoffs", tails(|aircraft| aircraft.takeoffs == 0 && !aircraft.counters_given)),
    ] {
        let what = format!(
            "aircraft whose {field} is missing or 0, and counts as fresh from a check (set counters_given if 0 is meant)"
        );
        note_names(&mut warnings, &doubtful, &what);
    }
    warnings
}
