//! The ids under which `tailpact negotiate --confirm` tries again when the room has gone.

use crate::store::digest;

/// Of airlines that confirm at once, at least one succeeds each time.
pub const MOST_ATTEMPTS: usize = 20;
/// Of an id, with room left for the number of an attempt.
const STEM: usize = 55;
const DIGEST: usize = 8;

/// `attempt` counts from 2.
pub fn attempt_id(id: &str, attempt: usize) -> String {
    if id.len() <= STEM {
        return format!("{id}-again-{attempt}");
    }
    // Long ids that begin alike must not share their attempts.
    let start = &id[..id.floor_char_boundary(STEM - DIGEST)];
    format!("{start}{}-again-{attempt}", &digest(id.as_bytes())[..DIGEST])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_ids_that_begin_alike_have_valid_attempts_of_their_own() {
        let [one, other] = ["a", "b"].map(|end| attempt_id(&("x".repeat(63) + end), MOST_ATTEMPTS));
        assert!(one != other && crate::check_negotiation_id(&one).is_ok());
        assert_eq!(attempt_id("week2", 2), "week2-again-2");
    }
}
