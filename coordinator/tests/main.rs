//! The programs as users run them. These are one test program, since each would take seconds to link.

mod access;
mod any_table;
mod bad_input;
mod clients;
mod commands;
mod common;
mod confirming;
mod crashes;
mod experiment;
mod import;
mod processes;
mod programme;
mod providers;
mod released;
mod released_api;
mod released_commands;
mod released_files;
mod released_routes;
mod released_state;
mod replanning;
mod report;
mod retiming;
mod rules;
mod savings;
mod sound_plans;
mod tutorial;
