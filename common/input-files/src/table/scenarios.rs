//! Which of a table's unnamed columns are a series, and which a spreadsheet's totals and labels.

use csv::StringRecord;

use super::{letters, trim};

/// Whole headings, as `letters` gives them.
const LABELS: &str = "id no nr number index row line unnamed0 count n date day weekday year month \
                      time flightno flightnumber flightnum flightnr fltno flt min max minimum \
                      maximum std stdev stddev sd variance distance seats pax";
/// Words in a heading.
const SUMMARIES: &str = "total totals totaal totale sum summe somme suma soma somma gesamt mean \
                         average avg median mittelwert moyenne media promedio";

pub(super) struct ScenarioColumns {
    pub(super) places: Vec<usize>,
    labels: Vec<usize>,
}

impl ScenarioColumns {
    /// Of the `others` among the `headings`. `is_named` knows the headings of the table's own columns.
    pub(super) fn of(
        headings: &StringRecord,
        others: &[usize],
        is_named: impl Fn(&str) -> bool,
    ) -> Self {
        let is_label = |&at: &usize| {
            let heading = trim(&headings[at]);
            let mut words = heading.split(|c: char| !c.is_alphanumeric()).map(letters);
            let numbered = heading.ends_with(|c: char| c.is_ascii_digit());
            is_named(heading)
                || LABELS.split(' ').any(|label| label == letters(heading))
                || !numbered
                    && words.any(|word| SUMMARIES.split(' ').any(|summary| summary == word))
        };
        let (labels, places): (Vec<usize>, Vec<usize>) = others.iter().copied().partition(is_label);
        // "min", "mean" and "max" may be all the scenarios that there are.
        if places.is_empty() {
            Self { places: labels, labels: places }
        } else {
            Self { places, labels }
        }
    }

    /// What the user should know. `is_read` says whether the column under a heading holds numbers.
    pub(super) fn notes(
        &self,
        headings: &StringRecord,
        is_read: impl Fn(&str) -> bool,
    ) -> Vec<String> {
        let named = |places: &[usize]| Vec::from_iter(places.iter().map(|&at| trim(&headings[at])));
        let (labels, mut odd) = (named(&self.labels), named(&self.places));
        odd.retain(|heading| is_read(heading) && !heading.contains(|c: char| c.is_ascii_digit()));
        let mut notes = Vec::new();
        if !labels.is_empty() {
            notes.push(format!(
                "passed over the columns {labels:?}, whose headings are not those of scenarios"
            ));
        }
        if !odd.is_empty() && 2 * odd.len() < self.places.len() {
            notes.push(format!(
                "the columns {odd:?} are read as scenarios too, though they are not numbered like \
                 the others"
            ));
        }
        notes
    }
}
