//! Follows docs/tutorial.md as a reader would, so that the page cannot go stale.

#![cfg(unix)]

use std::{env, fs, path::Path, process::Command};

use serde_json::Value;
use tempfile::TempDir;

/// The page's `sh` blocks, and the words that it sets in backticks outside any block.
fn blocks_and_code_words(page: &str) -> (Vec<&str>, Vec<&str>) {
    let (mut blocks, mut words) = (Vec::new(), Vec::new());
    for (index, part) in page.split("```").enumerate() {
        if index % 2 == 0 {
            words.extend(part.split('`').skip(1).step_by(2));
        } else if let Some(block) = part.strip_prefix("sh\n") {
            blocks.push(block);
        }
    }
    (blocks, words)
}

/// Stops at the first command that fails. Finds the programs that were built with this test.
fn run_in(folder: &Path, block: &str) {
    let programs = Path::new(env!("CARGO_BIN_EXE_tailpact")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-e", "-c", block]).current_dir(folder).env("PATH", path);
    for (name, _) in env::vars().filter(|(name, _)| name.starts_with("TAILPACT_")) {
        shell.env_remove(name);
    }
    // The page's negotiations take long with debug assertions, and their figures are not compared.
    shell.env("TAILPACT_TIME_LIMIT", "4");
    let output = shell.output().unwrap();
    let stdout = String::from_utf8_lossy(&output.stdout);
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{block}\n{stdout}{stderr}");
}

#[test]
fn every_step_succeeds_and_writes_the_files_that_the_page_names() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let folder = TempDir::new().unwrap();
    for entry in fs::read_dir(root.join("examples/tutorial")).unwrap() {
        let path = entry.unwrap().path();
        // A reader may have followed the page in that folder itself.
        if path.is_file() {
            fs::copy(&path, folder.path().join(path.file_name().unwrap())).unwrap();
        }
    }

    let page = fs::read_to_string(root.join("docs/tutorial.md")).unwrap();
    let (blocks, mut names) = blocks_and_code_words(&page);
    assert!(!blocks.is_empty(), "the page has no sh blocks");
    for block in blocks {
        run_in(folder.path(), block);
    }

    // No round finds the airline a cheaper plan here, so it must end on this one.
    let cost = |file: &str| {
        let plan: Value =
            serde_json::from_slice(&fs::read(folder.path().join(file)).unwrap()).unwrap();
        (plan["status"] == "time_limit", plan["airline"]["airline_cost"].as_f64().unwrap())
    };
    let ((was_cut_short, agreed), (_, told_once)) =
        (cost("out/plan.json"), cost("out/told-once.json"));
    assert!(was_cut_short || agreed <= told_once, "{agreed} {told_once}");

    names.retain(|name| ["case/", "out/", "out2/"].iter().any(|start| name.starts_with(*start)));
    assert!(names.contains(&"out/plan.json"), "the page names only {names:?}");
    for name in names {
        assert!(folder.path().join(name).exists(), "the page names {name}, which no step writes");
    }
}
