//! What a flight's propagated delay costs.

#[derive(Clone, Copy)]
pub struct Tier {
    /// `i32::MAX` in the last tier.
    pub up_to: i32,
    pub per_minute: f64,
}

/// Tiers by rising bound; there is at least one.
#[derive(Clone)]
pub struct Tariff(pub Vec<Tier>);

impl Tariff {
    /// The whole delay is charged at the rate of the first tier that holds it.
    pub fn cost(&self, minutes: i32) -> f64 {
        let tier = self.0.iter().find(|tier| minutes <= tier.up_to);
        tier.map_or(0.0, |tier| tier.per_minute * f64::from(minutes))
    }

    pub fn top_rate(&self) -> f64 {
        self.0.iter().map(|tier| tier.per_minute).fold(0.0, f64::max)
    }
}
