//! The warning that comes first in a summary when a station is overloaded.

use tailpact_proto::exchange::v1::Overload;
use tailpact_shared_model::Minute;

const SHOWN: usize = 5;

/// Says where and when the provider cannot carry the work, if anywhere.
pub fn overload_warning(overloads: &[Overload]) -> Option<String> {
    let line = |overload: &Overload| {
        let [start, end] = [overload.start, overload.end]
            .map(|time| time.and_then(|time| Minute::try_from(time).ok()).unwrap_or_default());
        let (visits, hours) = (overload.visits, f64::from(overload.worst_minutes) / 60.0);
        let checks = if visits == 1 {
            "1 check keeps its aircraft".to_owned()
        } else {
            format!("{visits} checks keep their aircraft up to")
        };
        format!(
            "\n  At {}, from {start} to {end}, {checks} {hours:.1} hours too long.",
            overload.station.escape_debug()
        )
    };
    let mut text = "The provider cannot carry this work in time.".to_owned();
    text.extend(overloads.iter().take(SHOWN).map(line));
    if overloads.len() > SHOWN {
        text += &format!("\n  And {} more such times.", overloads.len() - SHOWN);
    }
    (!overloads.is_empty()).then_some(text + "\n")
}
