//! An invented provider.toml to start from. An airline says what work it has, and knows nothing of
//! the file.

use std::collections::BTreeMap;

use crate::settings::toml_string;

/// The workload that the teams below are sized and priced for.
const USUAL_WORKLOAD_HOURS: f64 = 50.0;
const TEAM_COSTS: [(f64, i32); 6] =
    [(5.0, 670), (6.0, 730), (7.0, 800), (8.0, 870), (9.0, 950), (10.0, 1020)];
/// A programme's lighter work also needs these.
const SMALL_TEAM_COSTS: [(i32, i32); 6] =
    [(1, 500), (2, 540), (3, 580), (4, 620), (6, 660), (8, 665)];
/// The largest team does the usual workload in five of these eight hours.
const USUAL_STANDARD_MINUTES: f64 = 480.0;
/// Checks come earlier than the limits ask, and not evenly.
const HEADROOM: f64 = 1.5;
/// The most that a provider file may have in a shift.
const MAX_WORKERS: f64 = 10_000.0;

/// The work that an invented provider is sized for.
#[derive(Default)]
#[non_exhaustive]
pub struct ExpectedWork<'a> {
    /// Each kind of check: its workload in hours, and the minutes that it should take.
    pub checks: Vec<(f64, i32)>,
    /// The minutes that the usual check should take.
    pub standard_minutes: i32,
    /// Each station's airport and time zone, and the checks there in a day.
    pub stations: Vec<(&'a str, &'a str, f64)>,
    /// Under a programme, for each station: the most that one team there can use, and needs of each licence.
    pub teams: Vec<(Option<i32>, BTreeMap<String, i32>)>,
}

impl ExpectedWork<'_> {
    /// The text of a provider.toml that can carry it.
    pub fn starter_provider(&self) -> String {
        // Teams grow with the work, and with the hurry.
        let hurry = |&(hours, minutes): &(f64, i32)| {
            hours / USUAL_WORKLOAD_HOURS * USUAL_STANDARD_MINUTES / f64::from(minutes)
        };
        let scale =
            self.checks.iter().map(hurry).fold(0.0, f64::max).ceil().clamp(1.0, MAX_WORKERS / 10.0);
        let small = SMALL_TEAM_COSTS
            .iter()
            .filter(|team| !self.teams.is_empty() && f64::from(team.0) < TEAM_COSTS[0].0 * scale);
        let usual = TEAM_COSTS.map(|(size, cost)| format!("{} = {cost}", size * scale));
        let teams =
            Vec::from_iter(small.map(|(size, cost)| format!("{size} = {cost}")).chain(usual));
        let mut text = format!(
            "# ASSUMED throughout: an invented provider, sized for the airline's schedule.\n# Put \
             in the real rosters and costs before relying on a figure.\nhandover_minutes = \
             {}\nlate_cost_per_minute = 100\nteam_cost = {{ {} }}\n",
            (self.standard_minutes / 10).min(45),
            teams.join(", ")
        );

        for (index, &(station, zone, checks)) in self.stations.iter().enumerate() {
            let (max_team, licences) = self.teams.get(index).cloned().unwrap_or_default();
            let size = max_team
                .map_or(10.0 * scale, f64::from)
                .max(licences.values().copied().max().unwrap_or(0).into());
            let staff = |teams: f64| {
                let count = |each: f64| ((teams.ceil() + 1.0) * each).min(MAX_WORKERS);
                let held = Vec::from_iter(licences.iter().map(|(name, &heads)| {
                    format!("{} = {}", toml_string(name), count(heads.into()))
                }));
                let held = if held.is_empty() {
                    String::new()
                } else {
                    format!(", licences = {{ {} }}", held.join(", "))
                };
                format!("{}{held}", count(size))
            };
            let (day, night) = (staff(checks * HEADROOM / 2.0), staff(checks * HEADROOM));
            text += &format!(
                "\n[[station]]\nairport = {}\ntime_zone = {}\nshifts = [\n  {{ start = \"08:00\", \
                 workers = {day} }},\n  {{ start = \"14:00\", workers = {day} }},\n  {{ start = \
                 \"20:00\", workers = {night} }},\n]\n",
                toml_string(station),
                toml_string(zone)
            );
        }
        text
    }
}
