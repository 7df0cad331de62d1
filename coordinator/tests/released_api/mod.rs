//! Names every public item of the released libraries, so that this fails to compile if one is
//! removed or changed. Nothing here runs. Mend the library, and not these files.

#![allow(dead_code)]
// The signatures are copied, and not chosen.
#![allow(clippy::type_complexity, clippy::implied_bounds_in_impls, clippy::needless_lifetimes)]

mod airline_sar;
mod ant_colony;
mod checker;
mod input_files;
mod others;
mod proto;
mod provider_msp;
mod report;
mod routing;
mod service_runtime;
mod shared_model;
mod solver_options;
mod staffing;

fn send<F: Future + Send>(future: F) -> F {
    future
}
