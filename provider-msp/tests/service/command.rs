//! The command as its own company runs it.

use std::process::Command;

#[test]
fn a_missing_folder_is_named() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_provider-msp"));
    let output = command.args(["serve", "no-such-folder"]).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(!output.status.success() && output.stdout.is_empty());
    assert!(
        message.contains("no-such-folder") && message.contains(".toml: cannot be read"),
        "{message}"
    );
}

#[test]
fn a_starter_provider_is_a_valid_folder() {
    let mut work = tailpact_input_files::ExpectedWork::default();
    (work.checks, work.standard_minutes) = (vec![(120.0, 480)], 480);
    work.stations.push(("CAI", "Africa/Cairo", 2.0));
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("provider.toml"), work.starter_provider()).unwrap();
    let read = provider_msp::Folder::read(folder.path()).unwrap();
    // Teams are three times the usual size, and the night has four of the largest.
    assert_eq!(read.case().team_cost.keys().last(), Some(&30));
    assert_eq!(read.case().stations[0].shifts[2].workers, Some(120));
}
