//! What a station on a lean roster adds to its outlook. Amounts of room are in checks.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Steering {
    /// For each half hour, in place of the outlook's.
    pub room: Vec<f64>,
    /// For each half hour, the most that one check can count as.
    pub pace: Vec<f64>,
    pub pauses: bool,
    pub bands: Vec<Band>,
}

/// Half hours whose room can only change together.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Band {
    pub half_hours: Vec<usize>,
    /// For one more check in all of them.
    pub price: f64,
    pub most_less: f64,
    pub most_more: f64,
}

impl Band {
    pub const MAX_PRICE: f64 = 1e12;
}
