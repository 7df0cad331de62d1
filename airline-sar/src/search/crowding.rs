//! The price of putting more checks into a station than it has room for.

use tailpact_shared_model::Money;

/// Room is counted in hundredths of a check.
pub(crate) const WHOLE_CHECK: f64 = 100.0;

/// The slots that a check is in work for, and how much of their room it takes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Booking {
    pub(crate) first: u32,
    pub(crate) end: u32,
    pub(crate) share: i32,
}

/// A slot is a half hour at a station.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    /// Negative once overbooked.
    pub(crate) room: i32,
    /// For each hundredth of a check beyond the room.
    pub(crate) price: Money,
}

#[derive(Clone, Default)]
pub(crate) struct Crowding(pub(crate) Vec<Slot>);

impl Crowding {
    /// What `booking` would add to the total.
    #[inline]
    pub(crate) fn cost_of(&self, booking: Booking) -> Money {
        let slots = &self.0[booking.first as usize..booking.end as usize];
        let short = slots.iter().filter(|slot| slot.room < booking.share);
        short.map(|slot| slot.price * i64::from(booking.share - slot.room.max(0))).sum()
    }

    /// Returns what it added to the total.
    #[inline]
    pub(crate) fn book(&mut self, booking: Booking) -> Money {
        let cost = self.cost_of(booking);
        self.shift(booking, -booking.share);
        cost
    }

    /// Returns what it took off the total.
    #[inline]
    pub(crate) fn cancel(&mut self, booking: Booking) -> Money {
        self.shift(booking, booking.share);
        self.cost_of(booking)
    }

    pub(crate) fn total(&self) -> Money {
        let overbooked = |slot: &Slot| slot.price * i64::from((-slot.room).max(0));
        self.0.iter().map(overbooked).sum()
    }

    #[inline]
    fn shift(&mut self, booking: Booking, room: i32) {
        for slot in &mut self.0[booking.first as usize..booking.end as usize] {
            slot.room += room;
        }
    }
}
