//! Gives shifts more or fewer heads, other times, or fewer holders of a licence.

use crate::payroll::{ChosenShift, OpenShift, widest_times};

/// The rosters that are one change away from `shifts`.
pub(crate) struct Neighbours<'a> {
    pub(crate) open: &'a [OpenShift],
    pub(crate) shifts: &'a [ChosenShift],
    /// The fewest heads that can do any work, and the most that one job can use.
    pub(crate) teams: [i32; 2],
}

/// Positions among the open shifts that change together.
pub(crate) type Group = Vec<usize>;

impl Neighbours<'_> {
    /// The likeliest to save something come first.
    pub(crate) fn by_heads(&self, groups: &[Group], step: i32) -> Vec<Vec<ChosenShift>> {
        let fewer =
            |heads: i32| if heads > self.teams[0] { (heads - step).max(self.teams[0]) } else { 0 };
        let more = |heads: i32| (heads + step).max(self.teams[0]);
        let mut all = Vec::from_iter(groups.iter().map(|group| self.changed(&[(group, &fewer)])));
        all.extend(groups.iter().map(|group| self.changed(&[(group, &more)])));
        if step > 1 {
            return all;
        }
        let one_more_team = |heads: i32| heads + self.teams[0];
        let fastest = |heads: i32| heads.max(self.teams[1]);
        for (at, group) in groups.iter().enumerate() {
            all.extend([self.changed(&[(group, &|_| 0)]), self.changed(&[(group, &fastest)])]);
            let beside = [at + 1, at + groups.len() - 1].map(|other| &groups[other % groups.len()]);
            for other in beside.into_iter().filter(|&other| other != group) {
                all.push(self.changed(&[(group, &fewer), (other, &more)]));
                all.push(self.changed(&[(group, &fewer), (other, &fewer)]));
                all.push(self.changed(&[(group, &more), (other, &more)]));
                all.push(self.changed(&[(group, &|_| 0), (other, &one_more_team)]));
                all.push(
                    self.changed(&[
                        (group, &one_more_team),
                        (other, &|heads| heads - self.teams[0]),
                    ]),
                );
            }
        }
        all
    }

    pub(crate) fn by_times(&self, groups: &[Group]) -> Vec<Vec<ChosenShift>> {
        let mut all = Vec::new();
        for group in groups {
            for &times in &self.open[group[0]].times {
                let shifts = all.push_mut(self.shifts.to_vec());
                let able = group.iter().filter(|&&at| self.open[at].times.contains(&times));
                able.for_each(|&at| shifts[at].times = times);
            }
        }
        // A handover moves only if both of its shifts do.
        for times in widest_times(self.open)
            .into_iter()
            .filter(|_| self.open.iter().any(|open| open.times.len() > 1))
        {
            all.push(
                self.shifts
                    .iter()
                    .zip(times)
                    .map(|(shift, times)| ChosenShift { times, ..shift.clone() })
                    .collect(),
            );
        }
        all
    }

    /// Half as many holders of one licence, one fewer, or one more.
    pub(crate) fn by_licences(&self, groups: &[Group]) -> Vec<Vec<ChosenShift>> {
        let changes: [fn(i32) -> i32; 3] = [|held| held / 2, |held| held - 1, |held| held + 1];
        let mut all = Vec::new();
        for (change, group) in
            changes.iter().flat_map(|change| groups.iter().map(move |group| (change, group)))
        {
            for licence in self.open[group[0]].most.licences.keys() {
                let shifts = all.push_mut(self.shifts.to_vec());
                for &at in group {
                    let (open, shift) = (&self.open[at], &mut shifts[at]);
                    let least = open.least.licences.get(licence).copied().unwrap_or(0);
                    let held = shift.licences.entry(licence.clone()).or_default();
                    *held = change(*held)
                        .max(least)
                        .min(open.most.licences[licence])
                        .min(shift.workers);
                }
            }
        }
        all
    }

    fn changed(&self, changes: &[(&Group, &dyn Fn(i32) -> i32)]) -> Vec<ChosenShift> {
        let mut shifts = self.shifts.to_vec();
        for &(group, heads) in changes {
            for &at in group {
                shifts[at] = self.open[at].staffed(&shifts[at], heads(shifts[at].workers));
            }
        }
        shifts
    }
}
