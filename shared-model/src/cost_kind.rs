//! The parts of the airline's cost.

/// Passes the list of kinds to the macro `$then`. Other crates use it where a kind's key must be an identifier: as a
/// field of a struct or of a log event.
///
/// An entry is `Variant: key, "Label";`. Files, logs and reports show those under `if_any` only if above zero.
#[doc(hidden)]
#[macro_export]
macro_rules! with_cost_kinds {
    ($then:ident) => {
        $then! {
            always {
                /// Expected, of the delay that flights inherit.
                Delay: delay_cost, "Delay";
                /// The fees of checks and tasks.
                Check: check_cost, "Check fees";
            }
            if_any {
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
        }
    };
}

macro_rules! define_cost_kind {
    ($($group:ident { $($(#[$doc:meta])* $kind:ident: $key:ident, $label:literal;)* })*) => {
        /// A part of the airline's cost.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum CostKind {
            $($($(#[$doc])* $kind,)*)*
        }

        impl CostKind {
            /// In the order in which they are shown.
            pub const ALL: &[Self] = &[$($(Self::$kind,)*)*];

            /// Its name in plan.json, in the `Costs` message and in logs.
            pub fn key(self) -> &'static str {
                match self {
                    $($(Self::$kind => stringify!($key),)*)*
                }
            }

            /// Its field of a `Costs` message.
            #[cfg(feature = "wire")]
            #[doc(hidden)]
            pub fn field(self, costs: &mut tailpact_proto::airline::v1::Costs) -> &mut f64 {
                match self {
                    $($(Self::$kind => &mut costs.$key,)*)*
                }
            }

            /// Its name for people.
            pub fn label(self) -> &'static str {
                match self {
                    $($(Self::$kind => $label,)*)*
                }
            }

            /// Whether it is shown even if it is zero.
            #[doc(hidden)]
            pub fn is_always_shown(self) -> bool {
                match self {
                    $($(Self::$kind)|* => stringify!($group) == "always",)*
                }
            }
        }
    };
}

with_cost_kinds!(define_cost_kind);

#[cfg(feature = "wire")]
impl CostKind {
    /// Its amount in `costs`, unless files and logs leave it out.
    #[doc(hidden)]
    pub fn shown(self, mut costs: tailpact_proto::airline::v1::Costs) -> Option<f64> {
        Some(*self.field(&mut costs)).filter(|&cost| self.is_always_shown() || cost > 0.0)
    }
}
