//! Compiles the .proto files with protox, so that the build needs no protoc.

use std::{env, error::Error, fs, path::PathBuf};

use prost::Message;

const FILES: [&str; 11] = [
    "tailpact/exchange/v1/exchange.proto",
    "tailpact/airline/v1/case.proto",
    "tailpact/airline/v1/planning.proto",
    "tailpact/airline/v1/negotiation.proto",
    "tailpact/provider/v1/people.proto",
    "tailpact/provider/v1/case.proto",
    "tailpact/provider/v1/planning.proto",
    "tailpact/provider/v1/negotiation.proto",
    "tailpact/provider/v1/booking.proto",
    "tailpact/provider/v1/workforce.proto",
    "tailpact/coordinator/v1/coordinator.proto",
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=tailpact");
    let descriptors = protox::compile(FILES, ["."])?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out.join("descriptors.bin"), descriptors.encode_to_vec())?;
    let mut config = tonic_prost_build::Config::new();
    config.enable_type_names();
    tonic_prost_build::configure().btree_map(".").compile_fds_with_config(descriptors, config)?;
    Ok(())
}
