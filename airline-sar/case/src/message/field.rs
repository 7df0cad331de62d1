//! How one field of a message becomes that of the library's row, and back.

use std::{collections::BTreeMap, fmt::Arguments};

use prost_types::Timestamp;
use tailpact_shared_model::{Faults, Minute};

pub(crate) trait Field<Wire>: Sized {
    /// `path` names the field in a fault.
    fn read(wire: &Wire, path: Arguments, faults: &mut Faults) -> Self;
    fn write(&self) -> Wire;
}

macro_rules! same_on_the_wire {
    ($($type:ty),*) => {$(
        impl Field<$type> for $type {
            fn read(wire: &$type, _: Arguments, _: &mut Faults) -> Self {
                wire.clone()
            }

            fn write(&self) -> $type {
                self.clone()
            }
        }
    )*};
}

same_on_the_wire!(bool, i32, String, Option<i32>, Option<f64>);
same_on_the_wire!(Vec<i32>, Vec<f64>, Vec<String>, BTreeMap<String, i32>);

impl Field<Option<Timestamp>> for Option<Minute> {
    fn read(wire: &Option<Timestamp>, path: Arguments, faults: &mut Faults) -> Self {
        faults.time_if_given(path, *wire)
    }

    fn write(&self) -> Option<Timestamp> {
        self.map(Into::into)
    }
}

/// A row of the library and its message, from the fields that they name alike. Those after `work` are
/// the row's `work`, and stand in the message itself.
macro_rules! rows {
    ($($name:ident { $($field:ident),* $(; work $($part:ident),*)? })*) => {$(
        impl Field<wire::$name> for input::$name {
            fn read(given: &wire::$name, path: Arguments, faults: &mut Faults) -> Self {
                let (mut row, dot) = (Self::default(), if path.as_str() == Some("") { "" } else { "." });
                $(row.$field = Field::read(&given.$field, format_args!("{path}{dot}{}", stringify!($field)), faults);)*
                $($(row.work.$part.clone_from(&given.$part);)*)?
                row
            }

            fn write(&self) -> wire::$name {
                filled!(wire::$name { $($field: self.$field.write(),)* $($($part: self.work.$part.clone(),)*)? })
            }
        }

        impl Field<Option<wire::$name>> for Option<input::$name> {
            fn read(given: &Option<wire::$name>, path: Arguments, faults: &mut Faults) -> Self {
                given.as_ref().map(|given| Field::read(given, path, faults))
            }

            fn write(&self) -> Option<wire::$name> {
                self.as_ref().map(Field::<wire::$name>::write)
            }
        }

        impl Field<Option<wire::$name>> for input::$name {
            fn read(given: &Option<wire::$name>, path: Arguments, faults: &mut Faults) -> Self {
                Option::read(given, path, faults).unwrap_or_default()
            }

            fn write(&self) -> Option<wire::$name> {
                Some(self.write())
            }
        }

        impl Field<Vec<wire::$name>> for Vec<input::$name> {
            fn read(given: &Vec<wire::$name>, path: Arguments, faults: &mut Faults) -> Self {
                let read = |(row, given)| Field::<wire::$name>::read(given, format_args!("{path}[{row}]"), faults);
                given.iter().enumerate().map(read).collect()
            }

            fn write(&self) -> Vec<wire::$name> {
                self.iter().map(Field::write).collect()
            }
        }
    )*};
}

pub(super) use rows;
