//! Conversions from and to protobuf messages.

mod answer;
mod bargain;
mod outlook;
mod overloads;
mod prices;
mod proposal;
mod time;
mod work;
