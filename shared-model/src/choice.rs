//! A setting that is one of a few words in a file, and an enum in a message.

use std::fmt::Display;

use crate::{FaultKind, Faults};

/// The words, in the order of the enum's values from 1. The first is the default.
#[derive(Clone, Copy)]
pub struct Choice(pub &'static [&'static str]);

impl Choice {
    /// The enum value for a file's word. An unknown word gets one that `check` refuses.
    pub fn number(self, word: Option<String>) -> i32 {
        let position =
            |word: String| self.0.iter().position(|known| known.eq_ignore_ascii_case(&word));
        word.map_or(0, |word| position(word).map_or(-1, |at| at as i32 + 1))
    }

    pub fn check(self, field: impl Display, number: i32, faults: &mut Faults) {
        if !(0..=self.0.len() as i32).contains(&number) {
            faults.add(FaultKind::Unknown, field, format!("must be one of {:?}", self.0));
        }
    }
}
