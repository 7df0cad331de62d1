//! Messages, clients and servers generated from the .proto files.
//!
//! Messages gain fields over time, as protobuf intends: build them with `..Default::default()`.

/// The encoded `FileDescriptorSet` of every package, for reflection.
pub const DESCRIPTORS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/descriptors.bin"));

/// The largest message that a tailpact program sends or takes.
pub const MAX_MESSAGE_BYTES: usize = 256 << 20;

macro_rules! package {
    ($module:ident, $name:literal) => {
        #[doc = concat!("The `", $name, "` package.")]
        pub mod $module {
            // The generated types must keep their shape, whatever their size.
            #[allow(clippy::large_enum_variant)]
            pub mod v1 {
                tonic::include_proto!($name);
            }
        }
    };
}

package!(exchange, "tailpact.exchange.v1");
package!(airline, "tailpact.airline.v1");
package!(provider, "tailpact.provider.v1");
package!(coordinator, "tailpact.coordinator.v1");

impl provider::v1::StaffedVisit {
    /// Its `stints`, or the one from `start` to `end` that an empty list stands for.
    #[doc(hidden)]
    pub fn worked_stints(&self) -> impl Iterator<Item = provider::v1::Stint> {
        let whole = provider::v1::Stint { start: self.start, end: self.end, team: self.team };
        self.stints.iter().copied().chain(self.stints.is_empty().then_some(whole))
    }
}
