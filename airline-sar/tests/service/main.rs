//! The airline's service by itself. The checker has the last word on every plan.

mod brute_force;
mod command;
mod levers_brute_force;
mod programme_brute_force;
mod rig;
mod rotations_with_levers;
mod routing_brute_force;
mod rules_brute_force;
