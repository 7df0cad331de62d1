//! One spelling for each tail, since files differ in their spaces and hyphens.

use std::collections::HashMap;

#[derive(Default)]
pub(crate) struct Tails(HashMap<String, String>);

impl Tails {
    /// The first that was met. `tail` is in capitals.
    pub(crate) fn spelling(&mut self, tail: String) -> String {
        self.0
            .entry(tail.replace(|c: char| c == '-' || c.is_whitespace(), ""))
            .or_insert(tail)
            .clone()
    }
}
