//! Conversions from and to protobuf messages.

mod answer;
mod outlook;
mod overloads;
mod proposal;
mod time;
mod work;
