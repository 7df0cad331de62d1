//! The command as its own company runs it.

use std::process::Command;

#[test]
fn a_missing_folder_is_named() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_airline-sar"));
    let output = command.args(["serve", "no-such-folder"]).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(!output.status.success() && output.stdout.is_empty());
    assert!(
        message.contains("no-such-folder") && message.contains(".toml: cannot be read"),
        "{message}"
    );
}
