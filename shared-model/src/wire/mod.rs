//! Conversions from and to protobuf messages.

mod answer;
mod outlook;
mod proposal;
mod time;
