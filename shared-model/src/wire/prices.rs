use tailpact_proto::exchange::v1 as wire;

use crate::{FaultKind, Faults, Price, Prices};

const MAX_STATIONS: usize = 500;

impl Prices {
    pub fn to_wire(&self) -> Vec<wire::Price> {
        let price = |Price { station, per_job, by_work, per_hour }| wire::Price {
            station,
            per_job,
            by_work,
            per_hour,
        };
        self.0.iter().cloned().map(price).collect()
    }
}

impl TryFrom<Vec<wire::Price>> for Prices {
    type Error = Faults;

    fn try_from(given: Vec<wire::Price>) -> Result<Self, Faults> {
        let mut faults = Faults::default();
        if given.len() > MAX_STATIONS {
            faults.add(
                FaultKind::OutOfRange,
                "prices",
                format!("there are more than {MAX_STATIONS}"),
            );
        }
        let price = |(index, price): (usize, wire::Price)| {
            let (at, wire::Price { station, per_job, by_work, per_hour }) =
                (format!("prices[{index}]"), price);
            faults.name(format_args!("{at}.station"), &station);
            Price { station, per_job, by_work, per_hour }.checked(
                &at,
                ["per_job", "by_work", "per_hour"],
                &mut faults,
            )
        };
        let prices = given.into_iter().enumerate().take(MAX_STATIONS).map(price).collect();
        faults.or(Self(prices))
    }
}
