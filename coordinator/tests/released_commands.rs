//! Every command, argument and flag of a release is still there. More may be added.

use std::{collections::BTreeSet, fs};

use crate::common::Desk;
use crate::released::{entries, releases};

/// What a command's `--help` says, as short statements that do not depend on its wording.
#[derive(Default)]
struct Help {
    /// These may only grow.
    offers: BTreeSet<String>,
    /// These may only shrink.
    demands: BTreeSet<String>,
}

impl Help {
    fn parse(text: &str) -> Self {
        let mut help = Self::default();
        let (usage, sections) = text.split_once("Usage: ").unwrap().1.split_once("\n\n").unwrap();
        help.read_usage(usage);
        let mut place = 0;
        for (heading, entry) in split(sections) {
            let (head, about) = entry.split_once("  ").unwrap_or((&entry, ""));
            match heading {
                "Example:" | "Examples:" => {}
                "Commands:" => drop(help.offers.insert(format!("command {head}"))),
                _ if head.starts_with('-') => help.read_flag(head, about),
                _ => {
                    place += 1;
                    help.read_argument(&format!("argument {place}"), head, about);
                }
            }
        }
        help
    }

    /// All that is required stands in the usage line, outside square brackets.
    fn read_usage(&mut self, usage: &str) {
        let (mut words, mut place) = (usage.split_whitespace().peekable(), 0);
        while let Some(word) = words.next() {
            if word.starts_with('-') || word.starts_with("<-") {
                self.demands.insert(word.to_owned());
                words.next_if(|value| value.starts_with('<'));
            } else if word.starts_with('<') {
                place += 1;
                self.demands.insert(format!("argument {place}"));
            }
        }
    }

    fn read_flag(&mut self, head: &str, about: &str) {
        let names = head.split([',', ' ']).filter(|word| word.starts_with('-'));
        for name in names {
            let value = if head.contains('<') { "with" } else { "without" };
            self.offers.insert(format!("{name} {value} a value"));
            self.read_argument(name, head, about);
        }
    }

    fn read_argument(&mut self, name: &str, head: &str, about: &str) {
        // Help may be wrapped anywhere.
        let unwrapped = Vec::from_iter(about.split_whitespace()).join(" ");
        let note = |opening: &str| Some(unwrapped.split_once(opening)?.1.split_once(']')?.0);
        let mut facts = vec!["exists".to_owned()];
        facts.extend(head.ends_with("...").then(|| "takes several".to_owned()));
        facts.extend(note("[default: ").map(|default| format!("defaults to {default}")));
        facts.extend(note("[env: ").map(|env| format!("reads {}", env.trim_end_matches('='))));
        // Possible values come in one line, or as a list if they are explained.
        let inline = note("[possible values: ").into_iter().flat_map(|values| values.split(", "));
        let listed = about.split_once("Possible values:").map_or("", |(_, list)| list);
        let listed = listed.split("  - ").skip(1).filter_map(|item| item.split([':', ' ']).next());
        facts.extend(inline.chain(listed).map(|value| format!("may be {value}")));
        self.offers.extend(facts.iter().map(|fact| format!("{name} {fact}")));
    }
}

/// Each entry with the heading that it stands under, and its lines joined by two spaces.
fn split(sections: &str) -> Vec<(&str, String)> {
    let (mut heading, mut entries) = ("", Vec::<(&str, String)>::new());
    for line in sections.lines().filter(|line| !line.trim().is_empty()) {
        match line.len() - line.trim_start().len() {
            0 => heading = line,
            1..=6 => entries.push((heading, line.trim().to_owned())),
            _ => entries.last_mut().unwrap().1 += &format!("  {}", line.trim()),
        }
    }
    entries
}

#[test]
fn every_released_command_line_is_still_understood() {
    let desk = Desk::new();
    let mut breaks = Vec::new();
    for file in releases().iter().flat_map(|release| entries(&release.join("help"))) {
        let command = file.file_stem().unwrap().to_str().unwrap().replace('_', " ");
        let released = Help::parse(&fs::read_to_string(&file).unwrap());
        assert!(released.offers.contains("--log-level defaults to info"), "{file:?} was misread");
        let now = Help::parse(&desk.succeed(&format!("{command} --help")).stdout);
        let lost = released.offers.difference(&now.offers);
        breaks.extend(lost.map(|fact| format!("{command}: no longer so: {fact}")));
        let demanded = now.demands.difference(&released.demands);
        breaks.extend(demanded.map(|name| format!("{command}: now requires {name}")));
    }
    assert!(breaks.is_empty(), "{}", breaks.join("\n"));
}
