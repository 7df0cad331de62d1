//! The price of putting more checks into a station than it has room for.

use tailpact_shared_model::Money;

/// Room is counted in hundredths of a check.
pub const WHOLE_CHECK: f64 = 100.0;

/// The periods that a check is in work for, and how much of their room it takes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Booking {
    pub first: u32,
    pub end: u32,
    pub share: i32,
}

/// A period is a half hour at a station.
#[derive(Clone, Copy)]
pub struct Period {
    /// Negative once overbooked.
    pub room: i32,
    /// For each hundredth of a check beyond the room.
    pub price: Money,
    /// By how many times that price rises with each two checks beyond the room.
    pub steepness: i32,
}

impl Period {
    #[inline]
    fn cost_with(&self, room: i32) -> Money {
        let beyond = i64::from((-room).max(0));
        self.price
            * (beyond + beyond * beyond * i64::from(self.steepness) / (4 * WHOLE_CHECK as i64))
    }
}

#[derive(Clone, Default)]
pub struct Crowding(pub Vec<Period>);

impl Crowding {
    /// The same with `bookings` made.
    pub(crate) fn with(&self, bookings: impl Iterator<Item = Booking>) -> Self {
        let mut booked = self.clone();
        bookings
            .take_while(|_| !self.0.is_empty())
            .for_each(|booking| booked.shift(booking, -booking.share));
        booked
    }

    /// What `booking` would add to the total.
    #[inline]
    pub fn cost_of(&self, booking: Booking) -> Money {
        let periods = &self.0[booking.first as usize..booking.end as usize];
        let short = periods.iter().filter(|period| period.room < booking.share);
        short
            .map(|period| {
                period.cost_with(period.room - booking.share) - period.cost_with(period.room)
            })
            .sum()
    }

    /// Returns what it added to the total.
    #[inline]
    pub fn book(&mut self, booking: Booking) -> Money {
        let cost = self.cost_of(booking);
        self.shift(booking, -booking.share);
        cost
    }

    /// Returns what it took off the total.
    #[inline]
    pub fn cancel(&mut self, booking: Booking) -> Money {
        self.shift(booking, booking.share);
        self.cost_of(booking)
    }

    pub fn total(&self) -> Money {
        self.0.iter().map(|period| period.cost_with(period.room)).sum()
    }

    #[inline]
    fn shift(&mut self, booking: Booking, room: i32) {
        for period in &mut self.0[booking.first as usize..booking.end as usize] {
            period.room += room;
        }
    }
}
