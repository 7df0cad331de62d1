//! W3C trace context, which joins one negotiation across the logs of three processes.

use std::env;

use axum::http::{HeaderMap, HeaderName, HeaderValue};
use tracing::{Span, error_span};
use uuid::Uuid;

use crate::store::digest;

pub const TRACE_HEADER: &str = "traceparent";
const STATE_HEADER: &str = "tracestate";
/// The standard asks that so much be passed on. More would crowd a call's headers.
const MAX_STATE_BYTES: usize = 512;
const SAMPLED: u8 = 1;
const KNOWN_FLAGS: u8 = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct Trace {
    id: String,
    /// Whether the trace is sampled, and its id random.
    flags: u8,
    /// What tracing vendors have noted, which is passed on unread.
    state: Option<HeaderValue>,
}

impl Trace {
    /// The same for every run of a negotiation, so that one that is resumed stays one trace.
    pub fn of_negotiation(id: &str) -> Self {
        Self { id: digest(id.as_bytes())[..32].to_owned(), flags: SAMPLED, state: None }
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
            .then(|| Self {
                id: trace.to_owned(),
                flags: u8::from_str_radix(flags, 16).unwrap_or(0) & KNOWN_FLAGS,
                state: None,
            })
    }

    /// From a call's `traceparent` and `tracestate`.
    pub fn from_headers(headers: &HeaderMap) -> Option<Self> {
        let states = headers.get_all(STATE_HEADER).iter().filter_map(|state| state.to_str().ok());
        Some(
            Self::parse(headers.get(TRACE_HEADER)?.to_str().ok()?)?
                .with_state(&Vec::from_iter(states).join(",")),
        )
    }

    /// From the variables `TRACEPARENT` and `TRACESTATE`.
    pub fn from_environment() -> Option<Self> {
        Some(
            Self::parse(&env::var("TRACEPARENT").ok()?)?
                .with_state(&env::var("TRACESTATE").unwrap_or_default()),
        )
    }

    /// A state that is too long loses whole entries, from its end.
    fn with_state(self, mut state: &str) -> Self {
        while state.len() > MAX_STATE_BYTES {
            state = state.rsplit_once(',').map_or("", |(kept, _)| kept);
        }
        Self { state: state.parse().ok().filter(|_| !state.is_empty()), ..self }
    }

    /// Both headers, for a new call.
    pub fn headers(&self) -> HeaderMap {
        let both = [(TRACE_HEADER, self.header().parse().ok()), (STATE_HEADER, self.state.clone())];
        both.into_iter()
            .filter_map(|(name, value)| Some((HeaderName::from_static(name), value?)))
            .collect()
    }

    /// A `traceparent` header for a new call.
    pub fn header(&self) -> String {
        format!("00-{}-{}-{:02x}", self.id, &Uuid::new_v4().simple().to_string()[..16], self.flags)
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

    #[test]
    fn the_sampled_flag_and_the_state_are_passed_on() {
        let mut headers = HeaderMap::new();
        headers.insert(
            TRACE_HEADER,
            format!("00-{}-00f067aa0ba902b7-00", "ab".repeat(16)).parse().unwrap(),
        );
        headers.append(STATE_HEADER, "one=1".parse().unwrap());
        headers.append(STATE_HEADER, format!("two=2,long={}", "x".repeat(600)).parse().unwrap());
        let onward = Trace::from_headers(&headers).unwrap().headers();
        assert!(onward[TRACE_HEADER].to_str().unwrap().ends_with("-00"));
        assert_eq!(onward[STATE_HEADER], "one=1,two=2");
    }
}
