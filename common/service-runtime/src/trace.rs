//! W3C trace context, which joins one negotiation across the logs of three processes.

use tracing::{Span, error_span};
use uuid::Uuid;

use crate::store::digest;

pub const TRACE_HEADER: &str = "traceparent";

#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    id: String,
}

impl Trace {
    /// The same for every run of a negotiation, so that one that is resumed stays one trace.
    pub fn of_negotiation(id: &str) -> Self {
        Self { id: digest(id.as_bytes())[..32].to_owned() }
    }

    /// From a `traceparent` header. A malformed one is ignored, as the standard asks.
    pub fn parse(header: &str) -> Option<Self> {
        let parts: Vec<&str> = header.split('-').collect();
        let hex = |part: &str, length| {
            part.len() == length
                && part.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'))
        };
        let set = |part: &str| part.bytes().any(|byte| byte != b'0');
        let [version, trace, parent, flags, ref more @ ..] = parts[..] else {
            return None;
        };
        let known = hex(version, 2) && version != "ff" && (version != "00" || more.is_empty());
        (known && hex(trace, 32) && hex(parent, 16) && hex(flags, 2) && set(trace) && set(parent))
            .then(|| Self { id: trace.to_owned() })
    }

    /// A `traceparent` header for a new call.
    pub fn header(&self) -> String {
        format!("00-{}-{}-01", self.id, &Uuid::new_v4().simple().to_string()[..16])
    }

    /// Events inside it carry the trace's id, at any log level.
    pub fn span(&self) -> Span {
        error_span!("trace", trace_id = %self.id)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_well_formed_header_is_followed() {
        let trace = Trace::of_negotiation("n");
        assert_eq!(Trace::parse(&trace.header()), Some(trace.clone()));
        let zeros = format!("00-{}-00f067aa0ba902b7-01", "0".repeat(32));
        for bad in [
            String::new(),
            zeros,
            trace.header().to_uppercase(),
            trace.header() + "-more",
            trace.header().replacen("00", "ff", 1),
        ] {
            assert_eq!(Trace::parse(&bad), None, "{bad}");
        }
    }
}
