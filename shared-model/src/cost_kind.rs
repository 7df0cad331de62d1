//! The parts of the airline's cost.

macro_rules! cost_kinds {
    ($($(#[$doc:meta])* $kind:ident: $key:ident, $label:literal;)*) => {
        /// A part of the airline's cost.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum CostKind {
            $($(#[$doc])* $kind,)*
        }

        impl CostKind {
            /// In the order in which they are shown.
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            /// Its name in plan.json, in the `Costs` message and in logs.
            pub fn key(self) -> &'static str {
                match self {
                    $(Self::$kind => stringify!($key),)*
                }
            }

            /// Its field of a `Costs` message.
            #[cfg(feature = "wire")]
            #[doc(hidden)]
            pub fn field(self, costs: &mut tailpact_proto::airline::v1::Costs) -> &mut f64 {
                match self {
                    $(Self::$kind => &mut costs.$key,)*
                }
            }

            /// Its name for people.
            pub fn label(self) -> &'static str {
                match self {
                    $(Self::$kind => $label,)*
                }
            }
        }
    };
}

cost_kinds! {
    /// Expected, of the delay that flights inherit.
    Delay: delay_cost, "Delay";
    /// The fees of checks and tasks.
    Check: check_cost, "Checks";
    /// For flights that are moved off their current tail, and a re-plan's new visits.
    Change: change_cost, "Changes";
    /// For early checks, and for what is used up at the end.
    Interval: interval_cost, "Intervals";
    /// For the minutes that flights are moved in time.
    Retiming: retiming_cost, "Retiming";
    /// What tails cost to fly.
    Flying: flying_cost, "Flying";
    Ferry: ferry_cost, "Ferries";
    /// For flights that another fleet flies.
    Fleet: fleet_cost, "Other fleets";
    Cancel: cancel_cost, "Cancellations";
    /// For preferences that are not kept.
    Break: break_cost, "Broken rules";
    /// What providers charge. Only a negotiation knows it.
    Price: price_cost, "Providers' prices";
}
