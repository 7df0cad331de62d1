//! A day that is small enough to plan by hand: one aircraft, and two round trips from Cairo.

use std::{fs, ops::Deref};

use serde_json::Value;

use super::{Desk, Ran};

const FLIGHTS: &str = "flight,origin,destination,departure,arrival,fleet,tail
F1,CAI,LXR,@08:00,@09:00,A320,T1
F2,LXR,CAI,@10:00,@11:00,A320,T1
F3,CAI,HRG,@12:00,@13:00,A320,T1
F4,HRG,CAI,@14:00,@15:00,A320,T1
";
const SETTINGS: &str = "turn_minutes = 30\ndelay_cost = [{ per_minute = 100 }]\n";
/// No limit is reached.
pub(crate) const ONE_CHECK: &str =
    "[check]\nstations = [\"CAI\"]\nworkload_hours = 4\nstandard_minutes = 120
max_flying_hours = 99\nmax_takeoffs = 99\nmax_days = 99\n";
pub(crate) const PROVIDER: &str =
    "handover_minutes = 0\nlate_cost_per_minute = 100\nteam_cost = { 2 = 500 }
[[station]]\nairport = \"CAI\"\nshifts = [{ start = \"00:00\", workers = 10 }]\n";

pub(crate) struct Day(Desk);

/// `@08:00` stands for that time on the day.
pub(crate) fn dated(text: &str) -> String {
    let mut parts = text.split('@');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |whole, part| format!("{whole}2027-03-01T{}:00Z{}", &part[..5], &part[5..]))
}

impl Deref for Day {
    type Target = Desk;

    fn deref(&self) -> &Desk {
        &self.0
    }
}

impl Day {
    /// `settings` are the rest of airline.toml.
    pub(crate) fn new(settings: &str) -> Self {
        let day = Self(Desk::new());
        fs::create_dir(day.path("case/airline/rules")).unwrap();
        day.write("case/airline/airline.toml", format!("{SETTINGS}{settings}"));
        day.write("case/provider/provider.toml", PROVIDER);
        day.table("flights", FLIGHTS);
        day.table("delays", "flight,s1\nF1,0\nF2,0\nF3,0\nF4,0\n");
        day.table("aircraft", "tail,fleet,airport,available,flying_minutes,takeoffs,last_check\nT1,A320,CAI,@00:00,0,0,@00:00\n");
        day
    }

    pub(crate) fn table(&self, name: &str, rows: &str) {
        self.write(&format!("case/airline/{name}.csv"), dated(rows));
    }

    pub(crate) fn add_rows(&self, name: &str, rows: &str) {
        self.table(name, &(self.read(&format!("case/airline/{name}.csv")) + rows));
    }

    /// Negotiates into `out`. The checker finds nothing in the plan or its tables but open flights.
    pub(crate) fn plan(&self, out: &str, flags: &str) -> (Value, Ran) {
        let flags = dated(flags);
        let ran = self.run(format!("tailpact run case --out {out} {flags}").trim());
        assert!(self.path(out).exists(), "{}", ran.stderr);
        for plan in ["plan.json".to_owned(), format!("plan.xlsx {flags}")] {
            let checked = self.run(format!("tailpact check case --json {out}/{plan}").trim());
            let found: Value = serde_json::from_str(&checked.stdout).expect(&checked.stderr);
            let mut breaches = found["breaches"].as_array().unwrap().iter();
            assert!(breaches.all(|breach| breach["rule"] == "coverage"), "{plan}: {found}");
        }
        (self.json(&format!("{out}/plan.json")), ran)
    }

    /// From `now`, against the plan in `first`.
    pub(crate) fn replan(&self, now: &str) -> (Value, Ran) {
        self.plan("second", &format!("--previous first --now @{now}"))
    }

    /// What the checker says of `plan`.
    pub(crate) fn findings(&self, plan: &Value) -> String {
        self.write("edited.json", plan.to_string());
        self.run("tailpact check case edited.json").stdout
    }
}
