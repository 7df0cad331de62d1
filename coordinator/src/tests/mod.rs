//! Tests that need both services and the checker in one process. The services are reached only over
//! gRPC, and every plan that a solver gives goes through the checker.

mod ants;
mod api;
mod bad_network;
mod breaches;
mod claims;
mod contradictions;
mod cut_off;
mod load;
mod malformed;
mod market;
mod negotiation;
mod partial_plans;
mod payroll;
mod payroll_brute_force;
mod privacy;
mod programmes;
mod provider_rules;
mod providers;
mod retiming;
mod rig;
mod routing_rules;
mod served;
mod simulation;
mod simulation_of_confirming;
mod slots_and_ends;
mod state;
mod tap;
mod told_once;
mod unstated;
mod variants;
mod worked_examples;
